cimport cython
from libc.stdint cimport int64_t, uint64_t

from smtbfm.support.arrays cimport Ints
from smtbfm.theories.simplex.bounds cimport Bound
from smtbfm.theories.simplex.ratio_test cimport Stop
from smtbfm.theories.simplex.tableau cimport Tableau, Variable

cdef struct Step:
    int bound
    int replaced  # the bound that this one replaced, or UNUSED if it was no tighter


@cython.final
cdef class Simplex(Tableau):
    cdef Bound* bounds
    cdef int bound_capacity
    cdef Step* trail
    cdef int trail_size, trail_capacity, asserted
    cdef int* levels
    cdef int level, level_capacity
    cdef Ints lemma  # the clause that explains the last conflict
    cdef dict multipliers, scales
    cdef uint64_t random
    cdef int64_t careful_after, bland_after, long_form, row_price, next_poll, sweeps
    cdef object poll
    cdef int64_t max_entries, max_work
    cdef object too_dense, too_slow
    cdef bint is_lazy  # another theory finds its conflicts, so it checks only full assignments
    cdef object least_steps  # so many keep the variables that were placed apart
    cdef object steps  # in the last model, the infinitesimal was 1 / steps
    cdef readonly int64_t pivots, conflicts

    cdef int assign(self, int* literals, int count) except -1
    cdef int new_level(self) except -1
    cdef void backtrack(self, int level) noexcept
    cdef bint is_feasible(self) except -1

    cdef object _steps_in_one(self)
    cdef void _retract(self, int kept) noexcept
    cdef int _step(self, int entering, Stop stop) except -1
    cdef inline int _pace(self) except -1
    cdef bint _assert(self, Step* step) except -1
    cdef int _sweep(self) except -1
    cdef inline int _examine(self, int slack) except -1
    cdef inline bint _has_paid_for_row(self, Variable* slack) noexcept
    cdef inline int _refresh(self, Variable* slack) except -1
    cdef int _wake_bounded(self) except -1
    cdef inline int _broken_side(self, Variable* variable) except -2
    cdef int _choose_entering(self, Variable* owner, int side, bint bland) except -2
    cdef int _explain(self, Variable* owner, int side) except -1
    cdef int _keep_multipliers(self, Variable* owner) except -1
    cdef inline int _blame(self, int bound) except -1

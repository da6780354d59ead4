cimport cython
from libc.stdint cimport int64_t, uint64_t

from smtbfm.simplex.bounds cimport Bound
from smtbfm.simplex.ratio_test cimport Stop
from smtbfm.simplex.tableau cimport Tableau, Variable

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
    cdef uint64_t random
    cdef int64_t careful_after, bland_after, next_poll
    cdef object poll
    cdef readonly int64_t pivots, conflicts

    cdef int assign(self, int literal) except -1
    cdef int new_level(self) except -1
    cdef void backtrack(self, int level) noexcept
    cdef list check(self)

    cdef void _retract(self, int kept) noexcept
    cdef int _step(self, int entering, Stop stop) except -1
    cdef list _assert(self, Step* step)
    cdef int _broken_side(self, Variable* variable) except -2
    cdef int _choose_entering(self, Variable* owner, int side, bint bland) except -2
    cdef list _explain(self, Variable* owner, int side)

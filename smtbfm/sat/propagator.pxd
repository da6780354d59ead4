cimport cython
from libc.stdint cimport int64_t

from smtbfm.sat.interface cimport ExternalPropagator, Terminator
from smtbfm.support.arrays cimport Ints


cdef class Theory:
    cdef int assign(self, int* literals, int count) except -1
    cdef int new_level(self) except -1
    cdef void backtrack(self, int level) noexcept
    cdef bint check(self, Ints* lemma, bint is_final) except -1
    cdef int implied(self) noexcept
    cdef int explain(self, int literal, Ints* reason) except -1


@cython.final
cdef class Propagator:
    cdef ExternalPropagator as_propagator
    cdef Terminator as_terminator
    cdef list theories
    cdef int level
    cdef Ints lemma, reason  # each until CaDiCaL has taken it
    cdef Ints implier  # for each variable, the index of the theory that implied it last
    cdef bint is_explaining
    cdef object poll
    cdef unsigned int questions
    cdef int64_t conflicts, last_conflict
    cdef object error

    cdef int add(self, Theory theory) except -1
    cdef bint has_lemma(self, bint is_final) noexcept

cimport cython
from libc.stdint cimport uint32_t

from smtbfm.terms.term cimport Term

cdef struct Slot:
    uint32_t hash
    uint32_t place  # in `terms`, counted from 1; 0 if the slot is free


@cython.final
cdef class Table:
    cdef list terms  # the shared ones, oldest first
    cdef Slot* slots
    cdef uint32_t mask
    cdef Py_ssize_t last_id
    cdef Py_ssize_t poll_at  # the id at which `poll` is next called; 0 for never
    cdef object poll

    cpdef Term new(self, str kind, sort, tuple args, tuple coeffs=*, constant=*, den=*)
    cpdef Term shared(self, str kind, sort, tuple args, tuple coeffs=*, constant=*, den=*)
    cdef void watch(self, poll) noexcept
    cdef int _index(self, size_t count) except -1

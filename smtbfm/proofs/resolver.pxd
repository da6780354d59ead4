cimport cython
from cpython.ref cimport PyObject

from smtbfm.proofs.steps cimport Step

cdef struct Slot:  # one for each literal
    int last_occurrence  # counted from 1
    char is_true
    char is_in_resolvent

cdef struct Occurrence:
    int literal, hint, previous

cdef struct Assignment:
    int literal
    PyObject* reason  # a Step, or NULL for a supposition


@cython.final
cdef class Resolver:
    cdef Slot* slots
    cdef Assignment* trail
    cdef Occurrence* occurrences
    cdef int* not_false  # for each hint, how many of its literals
    cdef int* resolvent
    cdef int* pivots
    cdef int slot_capacity, trail_capacity, occurrence_capacity, hint_capacity
    cdef int resolvent_capacity, pivot_capacity
    cdef int trail_size, propagated, occurrence_count
    cdef list hints, short_hints

    cpdef load(self, list hints)
    cpdef Step prove(self, goal)
    cdef Step replay(self, int* goal, int size, list hints)

    cdef int _admit(self, int literal) except -1
    cdef inline int _assign(self, int literal, PyObject* reason) except -1
    cdef int _visit(self, Step hint) except -1
    cdef Step _propagate(self)
    cdef void _undo(self, int kept) noexcept
    cdef int _choose(self) except 0
    cdef Step _search(self)
    cdef Step _explain(self, Step conflict, int first)

cimport cython

from smtbfm.terms.term cimport Term


@cython.final
@cython.no_gc
cdef class Constraint:
    cdef readonly Term atom, form
    cdef readonly bint upper, negated
    cdef public bint fact, retired
    cdef public object history, excluded

    cpdef bint implies(self, Constraint other)
    cpdef bint contradicts(self, Constraint other)

cimport cython


@cython.final
@cython.no_gc
cdef class Term:
    cdef readonly str head, sort
    cdef readonly tuple args
    cdef readonly object detail, plus, minus, constant
    cdef public object difference


@cython.final
cdef class Terms:
    cdef dict table, result_sorts

    @cython.locals(term=Term)
    cpdef Term make(self, str head, tuple args, detail=*)
    cdef str sort_of(self, str head, tuple args, detail)
    cpdef Term equal(self, Term left, Term right)


cdef constant_value(Term term)

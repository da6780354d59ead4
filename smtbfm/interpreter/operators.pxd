cimport cython

from smtbfm.terms.term cimport Term


@cython.final
cdef class Operator:
    cdef readonly str name
    cdef readonly Py_ssize_t least, most
    cdef readonly object takes, sort, method
    cdef readonly str style
    cdef readonly tuple domain
    cdef public bint is_opaque


@cython.final
cdef class Failure:
    cdef readonly str cause, macro
    cdef readonly object sort
    cdef readonly Py_ssize_t offset


cdef class Operators:
    cdef readonly object terms, logic
    cdef readonly dict by_name
    cdef dict numbers
    cdef public dict optional
    cdef public object binders

    cpdef object operand(self, term)
    cpdef object term(self, operand)
    cpdef object number(self, str text)
    cpdef object apply(self, Operator operator, list args)

    @cython.locals(i=Py_ssize_t, style=str)
    cdef object _build(self, Operator operator, list args)

cimport cython


@cython.final
cdef class Operator:
    cdef readonly str name
    cdef Py_ssize_t least, most
    cdef str argument_sort, result_sort, style
    cdef object terms, method

    @cython.locals(i=Py_ssize_t)
    cpdef object build(self, list args)


cdef class Operators:
    cdef object terms
    cdef dict by_name, numbers
    cdef Operator to_real

    cpdef object operand(self, term)
    cpdef object term(self, operand)
    cpdef object number(self, str text)
    cpdef object apply(self, Operator operator, list args)

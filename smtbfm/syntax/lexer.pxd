cimport cython


cdef struct Token:
    int terminal
    int start
    int end


@cython.final
@cython.no_gc
cdef class Passage:
    cdef readonly str text
    cdef readonly Py_ssize_t line, column
    cdef readonly object defect
    cdef bytes tokens

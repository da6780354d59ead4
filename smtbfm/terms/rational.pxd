cimport cython


@cython.final
@cython.no_gc
cdef class Rational:
    cdef readonly object numerator
    cdef readonly object denominator

cimport cython


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Rational:
    cdef readonly object numerator
    cdef readonly object denominator


cdef bint is_small(numerator, denominator) except -1
cdef long long word(small) except? -1

@cython.locals(value=Rational)
cpdef Rational ratio(numerator, denominator)

@cython.locals(value=Rational, common=cython.longlong, rest=cython.longlong)
cpdef Rational word_ratio(long long numerator, long long positive)

@cython.locals(gap=cython.longlong)
cpdef int compare(Rational value, numerator, positive) except -2

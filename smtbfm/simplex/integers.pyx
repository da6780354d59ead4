# cython: cdivision=True
"""The big side of `Int`: see integers.pxd."""

import math

cdef object WORD_LIMIT = 1 << 62
cdef object NEGATIVE_WORD_LIMIT = -(1 << 62)

# Importing gmpy2 takes as long as this many operations on Python's own integers, which mix
# freely with gmpy2's. So those serve first.
cdef long operations_before_gmpy2 = 100_000
cdef object make_big = int
cdef object gcd_of = math.gcd


cdef int count_operation() except -1:
    global operations_before_gmpy2, make_big, gcd_of, WORD_LIMIT, NEGATIVE_WORD_LIMIT
    operations_before_gmpy2 -= 1
    if operations_before_gmpy2 == 0:
        import gmpy2

        make_big, gcd_of = gmpy2.mpz, gmpy2.gcd
        WORD_LIMIT, NEGATIVE_WORD_LIMIT = make_big(WORD_LIMIT), make_big(NEGATIVE_WORD_LIMIT)
    return 0


cdef Int from_python(object number) except -1:
    if NEGATIVE_WORD_LIMIT <= number < WORD_LIMIT:
        return <int64_t>number * 2
    if type(number) is not make_big:
        number = make_big(number)
    return copy(<Int><PyObject*>number + 1)


cdef inline object boxed(Int a):
    return <object><PyObject*>(a - 1) if a & 1 else <object>(a >> 1)


cdef object to_python(Int a):
    return int(boxed(a))


cdef Int big_combination(Int a, Int p, Int b, Int q) except -1:
    count_operation()
    if b == 0:
        return from_python(boxed(a) * boxed(p))
    return from_python(boxed(a) * boxed(p) + boxed(b) * boxed(q))


cdef Int big_quotient(Int a, Int b) except -1:
    return from_python(boxed(a) // boxed(b))


cdef Int big_gcd(Int a, Int b) except -1:
    return from_python(gcd_of(boxed(a), boxed(b)))


cdef int big_sign(Int a) except -2:
    return 1 if boxed(a) > 0 else -1

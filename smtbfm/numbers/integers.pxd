"""Exact integers in one machine word.

An even word holds a small number, shifted left by one. An odd word points to a big number, which
is never one that would fit a word. So equal small numbers have equal words, and zero is the word 0.

Every function borrows its arguments and returns an Int that the caller must `release` or `store`.
"""

from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t Int

cdef extern from *:
    bint add_overflows "__builtin_add_overflow" (Int a, Int b, Int* result) noexcept
    bint mul_overflows "__builtin_mul_overflow" (Int a, Int b, Int* result) noexcept
    int trailing_zeros "__builtin_ctzll" (uint64_t word) noexcept

cdef enum:  # as Ints, so shifted
    ONE = 1 << 1
    MINUS_ONE = -ONE

cdef struct Mpz:  # laid out as GMP's mpz_t
    int capacity
    int size  # in limbs, with the number's sign
    uint64_t* limbs

cdef struct Big:  # shared, so never changed
    Mpz number
    long references

cdef Int from_python(object number) except -1
cdef object to_python(Int a)
cdef Int big_combination(Int a, Int p, Int b, Int q) except -1
cdef Int big_quotient(Int a, Int divisor) except -1
cdef Int big_gcd(Int a, Int positive) except -1
cdef double big_ratio(Int a, Int b) noexcept
cdef void recycle(Big* big) noexcept


cdef inline Big* as_big(Int a) noexcept:
    return <Big*>(a - 1)


cdef inline void release(Int a) noexcept:
    if a & 1:
        as_big(a).references -= 1
        if as_big(a).references == 0:
            recycle(as_big(a))


cdef inline Int copy(Int a) noexcept:
    if a & 1:
        as_big(a).references += 1
    return a


cdef inline void store(Int* place, Int a) noexcept:
    release(place[0])
    place[0] = a


cdef inline int sign(Int a) noexcept:
    if a & 1:
        a = as_big(a).number.size
    return (a > 0) - (a < 0)


cdef inline double approximate(Int a, Int positive) noexcept:
    """a / positive, for heuristics only."""
    return big_ratio(a, positive) if (a | positive) & 1 else <double>a / <double>positive


cdef inline Int combination(Int a, Int p, Int b, Int q) except -1:
    """a * p + b * q"""
    cdef Int left, right
    if (
        (a | p | b | q) & 1
        or mul_overflows(a, p >> 1, &left)
        or mul_overflows(b, q >> 1, &right)
        or add_overflows(left, right, &left)
    ):
        return big_combination(a, p, b, q)
    return left


cdef inline Int product(Int a, Int b) except -1:
    return combination(a, b, 0, 0)


cdef inline Int quotient(Int a, Int divisor) except -1:
    """The divisor is positive and divides a."""
    return big_quotient(a, divisor) if (a | divisor) & 1 else a // (divisor >> 1)


cdef inline Int gcd(Int a, Int positive) except -1:
    cdef uint64_t u, v
    cdef int twos
    if a == ONE or a == MINUS_ONE or positive == ONE:
        return ONE
    if (a | positive) & 1:
        return big_gcd(a, positive)
    v = positive
    u = (<uint64_t>a if a > 0 else -<uint64_t>a) % v
    if u == 0:
        return positive
    # Stein's algorithm. Both words carry the shift, so their gcd does too.
    twos = trailing_zeros(u | v)
    v >>= trailing_zeros(v)
    while u:
        u >>= trailing_zeros(u)
        u, v = (u - v, v) if u > v else (v - u, u)
    return v << twos

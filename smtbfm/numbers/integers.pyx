# cython: cdivision=True
"""The big side of `Int`: see integers.pxd.

Big numbers are GMP's, from the copy of the library that gmpy2 carries. It is opened at the first
overflow and called directly: through gmpy2's objects a row operation takes several times as long,
and importing gmpy2 takes longer than most files do and installs a signal handler. GMP's binary
interface is declared here, so building needs no header.
"""

from libc.math cimport ldexp
from libc.stdlib cimport calloc, free
from posix.dlfcn cimport RTLD_LAZY, dlopen, dlsym

cdef struct Gmp:
    void (*clear)(Mpz*) noexcept
    void (*init)(Mpz*) noexcept
    void (*mul)(Mpz*, Mpz*, Mpz*) noexcept
    void (*addmul)(Mpz*, Mpz*, Mpz*) noexcept
    void (*divexact)(Mpz*, Mpz*, Mpz*) noexcept
    void (*gcd)(Mpz*, Mpz*, Mpz*) noexcept
    int (*divisible_p)(Mpz*, Mpz*) noexcept
    int (*set_str)(Mpz*, const char*, int) noexcept
    char* (*get_str)(char*, int, Mpz*) noexcept

cdef struct View:  # a small number dressed as an Mpz that is only read
    Mpz number
    uint64_t limb

cdef enum:
    POOL_SIZE = 4096
    POOLED_LIMBS = 64

cdef Gmp gmp
cdef Big* pool[POOL_SIZE]  # spare numbers; the interpreter's lock guards them
cdef int pooled = 0


cdef void* find(void* library, bytes name) except NULL:
    symbol = b"__gmpz_" + name
    cdef void* function = dlsym(library, symbol) if library != NULL else NULL
    if function == NULL:
        raise ImportError("big numbers need the package gmpy2, with GMP as a shared library")
    return function


cdef int open_gmp() except -1:
    global gmp
    import os
    from importlib.machinery import PathFinder

    package = PathFinder.find_spec("gmpy2")
    module = package and PathFinder.find_spec("gmpy2", package.submodule_search_locations)
    path = os.fsencode(module.origin if module else "gmpy2")
    cdef void* library = dlopen(path, RTLD_LAZY)
    cdef Gmp found
    (<void**>&found.clear)[0] = find(library, b"clear")
    (<void**>&found.init)[0] = find(library, b"init")
    (<void**>&found.mul)[0] = find(library, b"mul")
    (<void**>&found.addmul)[0] = find(library, b"addmul")
    (<void**>&found.divexact)[0] = find(library, b"divexact")
    (<void**>&found.gcd)[0] = find(library, b"gcd")
    (<void**>&found.divisible_p)[0] = find(library, b"divisible_p")
    (<void**>&found.set_str)[0] = find(library, b"set_str")
    (<void**>&found.get_str)[0] = find(library, b"get_str")
    gmp = found
    return 0


cdef inline Big* new_big() except NULL:
    global pooled
    cdef Big* big
    if pooled:
        pooled -= 1
        return pool[pooled]
    if gmp.init == NULL:
        open_gmp()
    big = <Big*>calloc(1, sizeof(Big))
    if big == NULL:
        raise MemoryError
    gmp.init(&big.number)
    return big


cdef void recycle(Big* big) noexcept:
    global pooled
    if pooled < POOL_SIZE and big.number.capacity <= POOLED_LIMBS:
        pool[pooled] = big
        pooled += 1
    else:
        gmp.clear(&big.number)
        free(big)


cdef inline Int finish(Big* big) noexcept:
    """The Int for a number just computed."""
    cdef int size = big.number.size
    cdef uint64_t limb = big.number.limbs[0] if size else 0
    if -1 <= size <= 1 and limb < (<uint64_t>1 << 62) + (size < 0):
        recycle(big)
        return <Int>limb * size * 2
    big.references = 1
    return <Int>big + 1


cdef inline Mpz* view(Int a, View* small) noexcept:
    if a & 1:
        return &as_big(a).number
    small.limb = a >> 1 if a > 0 else -(a >> 1)
    small.number = Mpz(0, (a > 0) - (a < 0), &small.limb)
    return &small.number


cdef Int from_python(object number) except -1:
    if number.bit_length() < 62:
        return <int64_t>number * 2
    digits = b"%x" % number
    cdef Big* big = new_big()
    gmp.set_str(&big.number, digits, 16)
    return finish(big)


cdef object to_python(Int a):
    if not a & 1:
        return a >> 1
    cdef Mpz* number = &as_big(a).number
    magnitude = 0
    for i in reversed(range(abs(number.size))):
        magnitude = magnitude << 64 | number.limbs[i]
    return magnitude if number.size > 0 else -magnitude


def convert_digits(str digits, int from_base, int to_base):
    """The same integer in another base, 10 or 16. Python would take quadratic time, or refuse."""
    given = digits.encode()
    written = bytearray(2 * len(given) + 4)
    cdef Big* big = new_big()
    gmp.set_str(&big.number, given, from_base)
    gmp.get_str(written, to_base, &big.number)
    recycle(big)
    return written.rstrip(b"\0").decode()


cdef double big_ratio(Int a, Int b) noexcept:
    cdef View[2] small
    cdef Mpz* top = view(a, &small[0])
    cdef Mpz* bottom = view(b, &small[1])
    return ldexp(leading(top) / leading(bottom), 64 * (abs(top.size) - bottom.size))


cdef inline double leading(Mpz* number) noexcept:
    """The number, in units of its highest limb."""
    cdef int size = abs(number.size)
    cdef double value = number.limbs[size - 1] if size else 0
    if size > 1:
        value += ldexp(number.limbs[size - 2], -64)
    return value if number.size > 0 else -value


cdef Int big_combination(Int a, Int p, Int b, Int q) except -1:
    cdef View[2] small
    cdef Big* big = new_big()
    gmp.mul(&big.number, view(a, &small[0]), view(p, &small[1]))
    if b:
        gmp.addmul(&big.number, view(b, &small[0]), view(q, &small[1]))
    return finish(big)


cdef Int big_quotient(Int a, Int divisor) except -1:
    cdef View[2] small
    cdef Big* big = new_big()
    gmp.divexact(&big.number, view(a, &small[0]), view(divisor, &small[1]))
    return finish(big)


cdef Int big_gcd(Int a, Int positive) except -1:
    cdef View[2] small
    # Across a row the gcd soon stops shrinking, and this test is cheaper.
    if gmp.divisible_p(view(a, &small[0]), view(positive, &small[1])):
        return copy(positive)
    cdef Big* big = new_big()
    gmp.gcd(&big.number, view(a, &small[0]), view(positive, &small[1]))
    return finish(big)

"""What a SAT literal says about a variable of the tableau. Bounds are numbered by their literals."""

from smtbfm.numbers.integers cimport MINUS_ONE, ONE, Int, combination, release, sign
from smtbfm.theories.simplex.tableau cimport UPPER, Variable

cdef struct Bound:  # var is on this side of real + delta * an infinitesimal
    Int real
    int var
    signed char side
    signed char delta
    bint enabled


cdef inline int bound_of(int literal) noexcept:
    return 2 * literal if literal > 0 else 1 - 2 * literal


cdef inline int negated_literal(int bound) noexcept:
    return bound >> 1 if bound & 1 else -(bound >> 1)


cdef inline int excess_of(Int real, Int delta, Int den, Bound* bound) except -2:
    """Positive if the value breaks the bound, zero if it is on it, negative if it has room."""
    cdef Int gap = combination(bound.real, den, real, MINUS_ONE)
    if gap == 0:
        gap = combination(ONE * bound.delta, den, delta, MINUS_ONE)
    cdef int bound_is_above = sign(gap)
    release(gap)
    return -bound_is_above if bound.side == UPPER else bound_is_above


cdef inline int excess(Variable* variable, Bound* bound) except -2:
    return excess_of(variable.real, variable.delta, variable.den, bound)


cdef inline int helpful_side(Int coeff, int broken_side) noexcept:
    """The side toward which a row's entry must move to mend the row."""
    return 1 - broken_side if sign(coeff) > 0 else broken_side

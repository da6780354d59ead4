"""The value of a dormant slack, from those of the originals in its form."""

from smtbfm.numbers.integers cimport ONE, Int, combination, copy, gcd, product, quotient, release, store
from smtbfm.theories.simplex.tableau cimport Variable


cdef inline int evaluate(Variable* variables, Variable* slack) except -1:
    """The value is not brought to lowest terms: it is only compared with bounds."""
    cdef Variable* original
    cdef Int real = 0, delta = 0, den = ONE, coeff, scale, share
    for i in range(slack.form_length):
        original = &variables[slack.form[i].var]
        coeff = slack.form[i].coeff
        if original.den == den:
            store(&real, combination(real, ONE, original.real, coeff))
            store(&delta, combination(delta, ONE, original.delta, coeff))
        elif original.real or original.delta:
            share = gcd(original.den, den)
            scale = copy(original.den) if share == ONE else quotient(original.den, share)
            store(&share, copy(den) if share == ONE else quotient(den, share))
            store(&share, product(share, coeff))
            store(&real, combination(real, scale, original.real, share))
            store(&delta, combination(delta, scale, original.delta, share))
            store(&den, product(den, scale))
            release(scale)
            release(share)
    store(&slack.real, real)
    store(&slack.delta, delta)
    store(&slack.den, product(den, slack.form_den))
    release(den)
    return 0

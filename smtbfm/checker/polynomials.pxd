cimport cython

from smtbfm.checker.terms cimport Term


@cython.locals(summand=Term, factor=Term, coefficient=object)
cpdef dict polynomial(Term term)
cdef add_monomial(dict total, tuple monomial, coefficient)
cpdef add_multiple(dict total, factor, dict other)
cpdef dict difference(Term relation)

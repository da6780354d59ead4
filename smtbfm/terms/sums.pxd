from smtbfm.terms.table cimport Table
from smtbfm.terms.term cimport Term

cpdef object joint_sort(args)
cpdef bint is_number(Term term) except -1
cpdef bint is_short(Term term) except -1


cdef class Sums:
    cdef readonly Table table
    cdef object account
    cdef dict zeros

    cpdef Term cast(self, Term term, sort)
    cpdef Term combine(self, args, weights, constant, den, bint inline_all=*)
    cpdef Term expand(self, Term term)
    cpdef Term within_limits(self, Term term)
    cdef Term _sum(self, tuple args, tuple coeffs, constant, den, sort)
    cdef Term _scale(self, Term term, numerator, denominator, sort)
    cdef Term _shared_sum(self, Term term)

from smtbfm.terms.rational cimport Rational
from smtbfm.terms.term cimport Term

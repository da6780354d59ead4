from smtbfm.terms.rational cimport Rational, compare, ratio, word_ratio
from smtbfm.terms.term cimport Term

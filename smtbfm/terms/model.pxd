from smtbfm.numbers.rational cimport Rational, compare, ratio, word_ratio
from smtbfm.terms.term cimport Term

from smtbfm.proofs.steps cimport Expression, Step
from smtbfm.terms.term cimport Term
from smtbfm.numbers.rational cimport Rational, ratio

from smtbfm.numbers.rational cimport ratio
from smtbfm.terms.term cimport Term

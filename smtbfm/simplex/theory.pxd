from smtbfm.terms.rational cimport ratio
from smtbfm.terms.term cimport Term

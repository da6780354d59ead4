from smtbfm.bfm.constraint cimport Constraint
from smtbfm.terms.term cimport Term

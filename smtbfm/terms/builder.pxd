from smtbfm.terms.table cimport Table
from smtbfm.terms.term cimport Term

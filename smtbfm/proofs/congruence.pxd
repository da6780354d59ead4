from smtbfm.terms.term cimport Term

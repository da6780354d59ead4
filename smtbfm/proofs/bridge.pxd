from smtbfm.proofs.steps cimport Expression, Step
from smtbfm.terms.term cimport Term

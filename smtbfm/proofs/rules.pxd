from smtbfm.proofs.steps cimport Expression, Step

"""Checks a solver's proofs and models against its script. `dialogue.check` is the entry.

Nothing here uses the solver's terms, numbers or parser, so that one fault cannot fool both.
"""

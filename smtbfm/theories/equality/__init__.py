"""Equality and uninterpreted functions, reduced to clauses in advance or on demand."""

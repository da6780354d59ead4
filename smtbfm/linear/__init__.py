"""Rows, the one Fourier-Motzkin step, projection of a conjunction, and back-substitution."""

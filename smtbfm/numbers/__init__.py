"""Exact numbers: fractions for models, and integers in machine words for the simplex."""

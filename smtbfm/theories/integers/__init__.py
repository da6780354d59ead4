"""Integrality: what the simplex must be told until its Ints come out whole."""

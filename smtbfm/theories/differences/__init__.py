"""Difference logic: a faster way to the simplex's conflicts, where every atom is `x - y <= c`."""

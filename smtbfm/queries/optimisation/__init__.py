"""Optimisation modulo linear arithmetic. Start reading at optimiser.py."""

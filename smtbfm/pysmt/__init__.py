"""Makes smtbfm one of pySMT's solvers. `register` is the only public name."""

from smtbfm.pysmt.registration import register

__all__ = ["register"]

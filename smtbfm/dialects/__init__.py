"""The ways of speaking beside the standard's. Each is one class, in the file of its name."""

from __future__ import annotations

from smtbfm.interpreter.dialect import Dialect

PEERS = {"z3": "z3", "cvc5": "cvc5", "yices-smt2": "yices"}  # by the name of the solver's program
NAMES = (*PEERS.values(), "pysmt")


def load(name: str) -> Dialect:
    if name == Dialect.name:
        return Dialect()
    if name not in NAMES:
        raise ValueError(f"expected {', '.join(NAMES)}, not {name[:40]!r}")
    module = __import__(f"{__name__}.{name}", fromlist=["DIALECT"])
    return module.DIALECT()

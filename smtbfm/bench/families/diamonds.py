"""The family on which case splitting is exponential and elimination is linear."""

from collections.abc import Iterator

from smtbfm.bench.families.writing import Status, declare, family, preamble


@family
def diamonds(size: int = 10, status: Status = "unsat") -> Iterator[str]:
    """A chain of diamonds: each x is below the next, by way of y or of z.

    The last x is then asked to be at most the first (unsat), or at most 1 above it (sat).
    """
    yield from preamble("QF_RDL", status)
    yield from declare("Real", ["x0"])
    for i in range(size):
        x, y, z, next_x = f"x{i}", f"y{i}", f"z{i}", f"x{i + 1}"
        yield from declare("Real", [y, z, next_x])
        yield f"(assert (or (and (< {x} {y}) (< {y} {next_x})) (and (< {x} {z}) (< {z} {next_x}))))"
    yield f"(assert (<= x{size} x0))" if status == "unsat" else f"(assert (<= (- x{size} x0) 1))"
    yield "(check-sat)"

"""The family on which case splitting is exponential and elimination is linear."""

from collections.abc import Iterator

from smtbfm.bench.families.writing import Status, declare, family, preamble


@family
def diamonds(size: int = 10, status: Status = "unsat") -> Iterator[str]:
    """A chain of diamonds: each x is below the next, by way of y or of z.

    The last x is then asked to be at most the first (unsat), or at most 1 above it (sat).
    """
    yield from preamble("QF_RDL", status)
    yield from chain(size, "Real", "<")
    yield f"(assert (<= x{size} x0))" if status == "unsat" else f"(assert (<= (- x{size} x0) 1))"
    yield "(check-sat)"


@family
def equality_diamonds(size: int = 10, status: Status = "unsat") -> Iterator[str]:
    """A chain of diamonds over a declared sort: each x equals the next, by way of y or of z.

    The last x is then asked to differ from the first x (unsat), or from the first y (sat).
    """
    yield from preamble("QF_UF", status)
    yield "(declare-sort U 0)"
    yield from chain(size, "U", "=")
    yield f"(assert (distinct x{size} {'x0' if status == 'unsat' else 'y0'}))"
    yield "(check-sat)"


def chain(size: int, sort: str, relation: str) -> Iterator[str]:
    yield from declare(sort, ["x0"])
    for i in range(size):
        x, y, z, next_x = f"x{i}", f"y{i}", f"z{i}", f"x{i + 1}"
        yield from declare(sort, [y, z, next_x])
        ways = (f"(and ({relation} {x} {via}) ({relation} {via} {next_x}))" for via in (y, z))
        yield f"(assert (or {' '.join(ways)}))"

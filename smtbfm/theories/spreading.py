"""Moves variables apart within their bounds, so that values coincide only where they must.

The simplex leaves most variables at zero or at a bound. Each such accident would cost a lemma.
"""

from __future__ import annotations

from smtbfm.support.limits import paced
from smtbfm.terms.sort import INT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from smtbfm.terms.term import Term
    from smtbfm.theories.arithmetic import Arithmetic

UNBOUNDED = float("inf")
SPACING = 4  # a later lemma moves a value by one infinitesimal, which must not hit the next


def spread(arithmetic: Arithmetic, variables: Iterable[Term]) -> None:
    """After `sat`. The next search mends whatever rows this breaks."""
    simplex = arithmetic.simplex
    rooms = []
    movable = [x for x in variables if x.kind == "variable" and x.sort.is_numeric]
    for variable in paced(sorted(movable, key=lambda x: x.id), arithmetic.poll):
        var, scale = arithmetic.column(variable)
        if room := simplex.room(var):
            low, high = room
            rooms.append(
                (UNBOUNDED if high is None else high // scale, variable.id, variable, low, high)
            )
    next_after: dict[int, int] = {}  # for each whole value that is taken, a later one to try
    # Those that must be lowest choose first.
    for count, (last, _, variable, low, high) in paced(
        enumerate(sorted(rooms), 2), arithmetic.poll
    ):
        var, scale = arithmetic.columns[variable]
        if low is not None:
            value = -(-low // scale)
        else:
            value = 0 if high is None else min(0, high // scale - len(rooms))
        passed = []
        while value in next_after:
            passed.append(value)
            value = next_after[value]
        next_after.update(dict.fromkeys(passed, value))
        if value <= last:
            next_after[value] = value + 1
            simplex.place(var, value * scale, 0)
        elif variable.sort is not INT and low is not None:
            simplex.place(var, low, SPACING * count)

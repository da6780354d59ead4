"""Bromberger and Weidenbach's unit cube test.

If a cube with sides of 1 fits between the constraints, then its centre rounds to a whole solution.
One does wherever the region is wide in every direction, which is where branching never ends.
"""

from __future__ import annotations

from smtbfm.linear.rows import CONSTANT
from smtbfm.numbers.rational import Rational, ratio
from smtbfm.terms.sort import INT
from smtbfm.theories.integers.diophantine import content
from smtbfm.theories.simplex.simplex import Simplex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.support.options import Options
    from smtbfm.terms.term import Term


def rounded_centre(
    relations: list[tuple[dict[Term, int], str]], options: Options, poll: Callable[[], None]
) -> dict[Term, Rational] | None:
    """Values that meet the inequalities and are whole for Ints, if the test finds any."""
    simplex = Simplex(poll, options)
    variables = list({x: None for row, _ in relations for x in row if x is not CONSTANT})
    column = {x: simplex.new_variable() for x in variables}
    literals = []
    for atom, (row, kind) in enumerate(relations, 1):
        poll()
        held = [x for x in row if x is not CONSTANT]
        limit, is_strict = -row[CONSTANT], kind == "<"
        if common := content(row):  # a whole sum may come as near as it likes to the next value
            limit, is_strict = ((limit - is_strict) // common + 1) * common, True
        # Rounding moves the sum by half the weight of its Ints at most, so all is doubled.
        slack = simplex.new_row([column[x] for x in held], [2 * row[x] for x in held], 1)
        reach = sum(abs(row[x]) for x in held if x.sort is INT)
        simplex.enable(atom, slack, not is_strict, 2 * limit - reach)
        literals.append(-atom if is_strict else atom)
    if not simplex.admits(literals):
        return None
    return {
        variables[var]: ratio((2 * numerator + den) // (2 * den), 1)
        if variables[var].sort is INT
        else ratio(numerator, den)
        for var, numerator, den in simplex.new_values()
    }

"""An objective or a soft formula, as the assertion stack holds it."""

from fractions import Fraction
from typing import NamedTuple

from smtbfm.terms.term import Term


class Goal(NamedTuple):
    """Only a soft formula has a weight, and its name is that of its group."""

    name: str
    term: Term
    is_maximised: bool = False
    weight: Fraction | None = None

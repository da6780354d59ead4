"""What belongs to the levels of the assertion stack: names, and the assertions as written.

Each entry carries the depth at which it was made, so a push of any count stores nothing.
"""

from __future__ import annotations

from smtbfm.interpreter.logics import Logic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.goals import Goal
    from smtbfm.terms.sort import Sort
    from smtbfm.terms.term import Term

    Spelling = tuple[str | Sort | int, ...]  # see sorts.py
    Alias = tuple[int, Spelling]  # the number of a sort's parameters, and what it stands for


class Scopes:
    def __init__(self) -> None:
        self.logic = Logic("ALL", False)
        self.symbols: dict[str, Any] = {}  # an operand or an Operator
        self.constants: dict[str, Term] = {}  # the declared constants and functions, in order
        self.labels: dict[str, Term] = {}  # the symbols made by :named
        self.sorts: dict[str, Alias] = {}
        self.instances: dict[Spelling, Sort] = {}  # of the sorts that have parameters
        self.assertions: list[tuple[int, str]] = []
        self.goals: list[tuple[int, Goal]] = []  # objectives and soft formulas
        self.failed_depth: int | None = None  # the lowest level on which an assert failed
        self._removable: list[tuple[int, str, dict[str, Any]]] = []

    @property
    def is_empty(self) -> bool:
        return not (self.symbols or self.sorts or self.assertions or self.goals)

    def add(self, table: dict[str, Any], name: str, meaning: object, depth: int | None) -> None:
        """Enter a name in `symbols` or `sorts`. With no depth it outlives every level."""
        table[name] = meaning
        if depth is not None:
            self._removable.append((depth, name, table))

    def mark_failed_assert(self, depth: int) -> None:
        if self.failed_depth is None:
            self.failed_depth = depth

    def remove_above(self, depth: int) -> None:
        while self._removable and self._removable[-1][0] > depth:
            _, name, table = self._removable.pop()
            del table[name]
            if table is self.symbols:
                self.constants.pop(name, None)
                self.labels.pop(name, None)
        self.remove_assertions_above(depth)

    def remove_assertions_above(self, depth: int) -> None:
        while self.assertions and self.assertions[-1][0] > depth:
            self.assertions.pop()
        while self.goals and self.goals[-1][0] > depth:
            self.goals.pop()
        if self.failed_depth is not None and self.failed_depth > depth:
            self.failed_depth = None

"""Gives the congruence closure a node for each term, and a SAT variable for each Boolean one."""

from __future__ import annotations

from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, Term
from smtbfm.theories.equality.congruence import FALSE_NODE, TRUE_NODE, CongruenceClosure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.sat.cadical import Sat


class Closure:
    """Nodes outlive the level that made them. Nothing constrains them then, so they do no harm."""

    def __init__(self, sat: Sat, variable: Callable[[Term], int]) -> None:
        self.sat, self.variable = sat, variable
        self.closure = CongruenceClosure(sat.poll)
        sat.add_theory(self.closure)
        self.node_of = {TRUE: TRUE_NODE, FALSE: FALSE_NODE}
        self.partial: dict[tuple[int, int], int] = {}  # functions at their first few arguments

    def add_application(self, name: Term, application: Term) -> None:
        """The name is fresh, and no sort in the application is numeric."""
        function, *args, last = map(self._node, application.args)
        for arg in args:
            if (function, arg) not in self.partial:
                self.partial[function, arg] = self.closure.new_application(function, arg)
            function = self.partial[function, arg]
        self._enter(name, self.closure.new_application(function, last))

    def add_equalities(self, equalities: list[Term]) -> None:
        for equality in paced(equalities, self.sat.poll):
            self._enter(equality, self.closure.new_equality(*map(self._node, equality.args)))

    def class_of(self, variable: Term) -> object:
        """After `sat`: the same for exactly the variables that are equal."""
        node = self.node_of.get(variable)
        return variable if node is None else self.closure.find(node)

    def _node(self, leaf: Term) -> int:
        if leaf not in self.node_of:
            self._enter(leaf, self.closure.new_leaf())
        return self.node_of[leaf]

    def _enter(self, term: Term, node: int) -> None:
        self.node_of[term] = node
        if term.sort is BOOL and term.kind != "function":
            self.closure.attach(node, self.sat.observed(self.variable(term)))

"""Joins equality and functions to the arithmetic, by clauses in the same SAT instance.

No theory ever hears of another. What one must know of an equality, it learns from that equality's
SAT variable. The engine `bfm` makes every such clause in advance. The others make the cheap ones,
leave functions over declared sorts to a congruence closure, and add others as models break them.
"""

from __future__ import annotations

from smtbfm.support.limits import GaveUp, paced
from smtbfm.terms.sort import BOOL
from smtbfm.terms.values import Element
from smtbfm.theories.equality import ackermann
from smtbfm.theories.equality.transitivity import components, graph_of, triangles

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from smtbfm.encode.encoder import Encoder
    from smtbfm.preprocess.passes import Context
    from smtbfm.sat.cadical import Sat
    from smtbfm.terms.model import Model
    from smtbfm.terms.sort import Sort
    from smtbfm.terms.term import Term
    from smtbfm.theories.equality.closure import Closure


class Combination:
    """`applications` is the naming pass's, which removes those that are popped."""

    def __init__(
        self, context: Context, applications: dict[Term, Term], encoder: Encoder, sat: Sat
    ) -> None:
        self.terms, self.options, self.poll = context.terms, context.options, context.poll
        self.context = context
        self.applications, self.encoder, self.sat = applications, encoder, sat
        self.names_of: dict[Term, list[Term]] = {}  # by function, oldest first
        self.equalities: list[Term] = []
        self.triangles: set[frozenset[Term]] = set()
        self.members: dict[Term, None] = {}  # the variables of declared sorts
        self.eager_count = 0
        self.closure: Closure | None = None  # while there is none, the triangles are complete

    def add(self, names: list[Term]) -> list[Term]:
        """Take in new applications, and return the lemmas to assert beside them."""
        lemmas = []
        for lemma in paced(self._eager_lemmas(names), self.poll):
            self._charge()
            lemmas.append(lemma)
        return lemmas

    def take_equalities(self) -> None:
        """Tie those that the encoder has met since last time to the others."""
        new, options = self.encoder.new_equalities, self.options
        if options.engine == "bfm":
            self._add_triangles(triangles(graph_of(self.equalities + new), float("inf")))
        else:
            left = graph_of(new)
            if options.engine == "auto":
                self._add_triangles(triangles(left, options.eager_degree))
            # CaDiCaL can simplify only the variables that no theory observes.
            if left or self.equalities or self.closure:
                self._closure().add_equalities(new)
        self.equalities += new
        self.members.update({x: None for equality in new for x in equality.args})
        new.clear()

    def elements(self) -> dict[Term, Element]:
        """After `sat`: a value for each variable of a declared sort."""
        class_of: Callable[[Term], object]
        if self.closure:
            class_of = self.closure.class_of
        else:
            variable_of, is_true = self.encoder.variable_of, self.sat.is_true
            class_of = components([e for e in self.equalities if is_true(variable_of[e])])
        classes: dict[Sort, dict[object, int]] = {}
        values = {}
        for member in self.members:
            index_of = classes.setdefault(member.sort, {})
            values[member] = Element(
                member.sort, index_of.setdefault(class_of(member), len(index_of))
            )
        return values

    def broken_lemmas(self, model: Model) -> list[Term]:
        return ackermann.broken_lemmas(
            self.context, paced(self.applications.items(), self.poll), model
        )

    def _closure(self) -> Closure:
        if self.closure is None:
            from smtbfm.theories.equality.closure import Closure

            self.closure = Closure(self.sat, self.encoder.variable)
            self.closure.add_equalities(self.equalities)
        return self.closure

    def _eager_lemmas(self, names: list[Term]) -> Iterator[Term]:
        engine, applications = self.options.engine, self.applications
        new: dict[Term, list[Term]] = {}
        for name in paced(names, self.poll):
            term = applications[name]
            operands = [name, *(term.args[1:] if term.kind == "apply" else term.args)]
            sorts = [x.sort for x in operands]
            self.members.update({x: None for x in operands if is_declared(x.sort)})
            if term.kind != "apply":
                if engine == "bfm":
                    yield from ackermann.all_apart(self.context, name, term)
            elif engine != "bfm" and not any(sort.is_numeric for sort in sorts):
                self._closure().add_application(name, term)
            else:
                new.setdefault(term.args[0], []).append(name)
        for function, added in new.items():
            known = self.names_of.setdefault(function, [])
            while known and known[-1] not in applications:
                known.pop()
            is_cheap = (
                engine == "auto" and len(known) + len(added) <= self.options.eager_applications
            )
            for name in added:
                for other in known if is_cheap or engine == "bfm" else ():
                    pair = (other, applications[other]), (name, applications[name])
                    yield ackermann.congruence(self.context, *pair)
                known.append(name)

    def _add_triangles(self, found: Iterator[tuple[Term, Term, Term]]) -> None:
        for a, b, c in paced(found, self.poll):
            if frozenset((a, b, c)) not in self.triangles:
                self.triangles.add(frozenset((a, b, c)))
                self._charge()
                sides = [self.terms.eq(a, b), self.terms.eq(b, c), self.terms.eq(a, c)]
                p, q, r = map(self.encoder.variable, sides)
                self.sat.add_all([(-p, -q, r), (-p, q, -r), (p, -q, -r)])

    def _charge(self) -> None:
        self.eager_count += 1
        if self.options.engine == "bfm" and self.eager_count > self.options.bfm_budget:
            budget = self.options.bfm_budget
            raise GaveUp("incomplete", f"equality needs more than {budget} resolvents")


def is_declared(sort: Sort) -> bool:
    return not sort.is_numeric and sort is not BOOL

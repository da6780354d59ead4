"""From our terms back to pySMT's DAG, for interpolants and for what elimination leaves."""

from collections.abc import Iterable

from pysmt.constants import Fraction
from pysmt.fnode import FNode

from smtbfm.pysmt.converter import Converter
from smtbfm.terms.sort import REAL, Sort
from smtbfm.terms.term import FALSE, TRUE, Term, postorder


def back(converter: Converter, terms: list[Term]) -> list[FNode]:
    """The terms have no quantifier, and only variables and functions that the converter made."""
    way = WayBack(converter)
    for term in postorder(terms):
        if term not in way.node_of:
            way.node_of[term] = way.node(term)
    return [way.node_of[term] for term in terms]


class WayBack:
    """pySMT mixes no sorts, so a term that is not Real becomes an Int, and is cast where used."""

    def __init__(self, converter: Converter) -> None:
        self.manager = manager = converter.manager
        self.node_of = {TRUE: manager.TRUE(), FALSE: manager.FALSE(), **converter.symbol_of}

    def node(self, term: Term) -> FNode:
        manager, kind = self.manager, term.kind
        args = [self.node_of[arg] for arg in term.args]
        if kind == "and":
            return manager.And(args)
        if kind == "or":
            return manager.Or(args)
        if kind == "not":
            return manager.LT(*args[0].args()[::-1]) if args[0].is_le() else manager.Not(*args)
        if kind == "xor":
            return manager.Not(manager.Iff(*args))
        if kind == "equal":
            return manager.Equals(*args)
        if kind == "ite":
            return manager.Ite(args[0], *(self.cast(arg, term.sort) for arg in term.args[1:]))
        if kind == "apply":
            function, *operands = term.args
            return manager.Function(args[0], list(map(self.cast, operands, function.domain)))
        if kind == "sum":
            weighted = zip(term.coeffs, term.args, strict=True)
            return self.total(weighted, term.constant, term.den, term.sort)
        if kind == "floor":
            quotient = term.args[0]
            if any(x.sort is REAL for x in quotient.variables()):
                return manager.ToInt(*args)  # pySMT has it, or there would be no such term
            weighted = zip(quotient.weights(), quotient.variables(), strict=True)
            dividend = self.total(weighted, quotient.constant, 1, term.sort)
            return manager.Div(dividend, manager.Int(quotient.den))
        if term.is_atom():
            return self.atom(term)
        raise NotImplementedError(kind)

    def atom(self, atom: Term) -> FNode:
        """With no negative coefficient on either side, as a person would write it."""
        form = atom.args[0]
        weighted = list(zip(form.weights(), form.variables(), strict=True))
        left = self.total([(w, x) for w, x in weighted if w > 0], 0, 1, form.sort)
        moved = [(-w * atom.den, x) for w, x in weighted if w < 0]
        right = self.total(moved, atom.constant, atom.den, form.sort)
        relations = {"<=": self.manager.LE, ">=": self.manager.GE, "=": self.manager.Equals}
        return relations[atom.kind](left, right)

    def total(
        self, weighted: Iterable[tuple[int, Term]], constant: int, den: int, sort: Sort
    ) -> FNode:
        manager = self.manager

        def number(value: int) -> FNode:
            return manager.Real(Fraction(value, den)) if sort is REAL else manager.Int(value)

        parts = [
            self.cast(x, sort)
            if weight == den
            else manager.Times(number(weight), self.cast(x, sort))
            for weight, x in weighted
        ]
        return manager.Plus(parts if parts and not constant else [*parts, number(constant)])

    def cast(self, term: Term, sort: Sort) -> FNode:
        node = self.node_of[term]
        return self.manager.ToReal(node) if sort is REAL else node

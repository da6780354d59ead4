"""The commands that state objectives and soft formulas, and the check that optimises them."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from smtbfm.interpreter.goals import Goal
from smtbfm.numbers.digits import write_integer
from smtbfm.queries.optimisation.objectives import Extended, Objective, Optimum
from smtbfm.queries.optimisation.optimiser import Optimiser
from smtbfm.support.errors import CommandError, NothingToShow, excerpt
from smtbfm.support.limits import GaveUp
from smtbfm.terms.sizes import TermError

if TYPE_CHECKING:
    from smtbfm.interpreter.state import Check, State, Statistics
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


def minimize(state: State, node: Node, *settings: Node) -> None:
    if settings or not is_soft_group(state, node):
        add_objective(state, node, settings, is_maximised=False)


def maximize(state: State, node: Node, *settings: Node) -> None:
    if is_soft_group(state, node):
        raise CommandError("the weight of soft formulas can only be minimised", node.start)
    add_objective(state, node, settings, is_maximised=True)


def is_soft_group(state: State, node: Node) -> bool:
    """OptiMathSAT's scripts name a group to have it minimised, as it is here in any case."""
    if node.kind != "name" or node.name in state.scopes.symbols:
        return False
    name = state.dialect.symbol(node.name)
    return any(goal.weight is not None and goal.name == name for _, goal in state.scopes.goals)


def add_objective(state: State, node: Node, settings: tuple[Node, ...], is_maximised: bool) -> None:
    term = read_term(state, node)
    if not term.sort.is_numeric:
        message = f"wrong sort for an objective: expected Real or Int, found {term.sort.name}"
        raise CommandError(message, node.start)
    name = read_name(state, read_settings(settings, ":id")) or state.writer.term(node.text)
    state.scopes.goals.append((state.solver.depth, Goal(name, term, is_maximised)))


def assert_soft(state: State, node: Node, *settings: Node) -> None:
    formula = state.elaborator.formula(node)
    given = read_settings(settings, ":id", ":weight", ":dweight")
    if ":weight" in given and ":dweight" in given:
        raise CommandError("the weight is given twice", given[":dweight"].start)
    weight = read_weight(state, given.get(":weight") or given.get(":dweight"))
    goal = Goal(read_name(state, given), formula, weight=weight)
    state.scopes.goals.append((state.solver.depth, goal))


def read_term(state: State, node: Node) -> Term:
    term: Term = state.operators.term(state.elaborator.operand(node))
    return term


def read_settings(settings: tuple[Node, ...], *known: str) -> dict[str, Node]:
    given: dict[str, Node] = {}
    for setting in settings:
        keyword, *value = setting.children
        if keyword.text not in known:
            message = f"unknown attribute {excerpt(keyword.text)}: expected {' or '.join(known)}"
            raise CommandError(message, keyword.start)
        if keyword.text in given or not value:
            fault = "is given twice" if value else "needs a value"
            raise CommandError(f"{keyword.text} {fault}", keyword.start)
        given[keyword.text] = value[0]
    return given


def read_name(state: State, given: dict[str, Node]) -> str:
    node = given.get(":id")
    if node is not None and node.kind != "name":
        raise CommandError(":id takes a symbol", node.start)
    return "" if node is None else state.dialect.symbol(node.name)


def read_weight(state: State, node: Node | None) -> Fraction:
    if node is None:
        return Fraction(1)
    term = state.solver.terms.expand(read_term(state, node))
    if term.kind != "sum" or term.args:
        raise CommandError("a weight must be a numeric constant", node.start)
    return Fraction(term.constant, term.den)


def gather(state: State) -> tuple[list[str], list[Objective]]:
    """The names and the objectives. A group of soft formulas stands where its first one does."""
    groups: dict[str, list[tuple[Term, Fraction]]] = {}
    leading: list[Goal] = []
    for _, goal in state.scopes.goals:
        if goal.weight is None or goal.name not in groups:
            leading.append(goal)
        if goal.weight is not None:
            groups.setdefault(goal.name, []).append((goal.term, goal.weight))
    return [goal.name for goal in leading], [
        Objective(goal.term, goal.is_maximised)
        if goal.weight is None
        else Objective.of_soft(state.solver.terms, groups[goal.name])
        for goal in leading
    ]


def optimise(state: State, check: Check, assumptions: list[Term]) -> str:
    """Run inside the limits of the check."""
    solver, show = state.solver, state.on_progress
    names, objectives = gather(state)
    if solver.holds_quantifier([*solver.formulas, *assumptions, *(o.term for o in objectives)]):
        raise TermError("objectives and quantifiers do not work together")
    optimiser = state.optimiser = state.optimiser or Optimiser(solver)
    optimiser.certify = partial(certify, state) if state.options.certify else None
    if show:
        solver.on_progress = lambda seconds, _: show(seconds, progress(optimiser))
    try:
        state.on_optimising(True)
        return optimiser.check(objectives, assumptions, state.options.opt_priority)
    finally:
        state.on_optimising(False)
        check.optima = list(zip(names, optimiser.optima, strict=False))
        check.statistics = optimiser.oracle.statistics()
        check.has_model, check.ends_front = solver.model is not None, optimiser.is_exhausted


def certify(state: State, claim: list[Term]) -> None:
    from smtbfm.interpreter.proofs import certify_claim
    from smtbfm.terms.printing import write_term

    assert state.last_check is not None
    if failure := certify_claim(state, [write_term(f, state.dialect.symbol) for f in claim]):
        state.last_check.is_loud = True
        message = str(failure).replace("certify unsat", "certify that nothing is better", 1)
        raise GaveUp(failure.reason, message)


def progress(optimiser: Optimiser) -> Statistics:
    """The statistics, and the bounds on the first optimum that is still open."""
    statistics = optimiser.oracle.statistics()
    for optimum in optimiser.optima:
        if optimum.value is None:
            return statistics | {"lower": float(optimum.lower), "upper": float(optimum.upper)}
    return statistics


def get_objectives(state: State) -> str:
    assert state.last_check is not None
    if state.scopes.failed_depth is not None:
        raise NothingToShow("there is no optimum: an assertion or an objective failed")
    if state.scopes.goals and not state.last_check.optima:
        raise NothingToShow("there is no optimum: the last check did not run")
    lines = [f" ({name} {write_optimum(optimum)})\n" for name, optimum in state.last_check.optima]
    return f"(objectives\n{''.join(lines)})"


def write_optimum(optimum: Optimum) -> str:
    if optimum.value is not None:
        return write_extended(optimum.value)
    return f"(interval {write_extended(optimum.lower)} {write_extended(optimum.upper)})"


def write_extended(value: Extended) -> str:
    """As z3 does, which writes a whole optimum as a numeral even if it is Real."""
    if value.infinite:
        return "oo" if value.infinite > 0 else "(* (- 1) oo)"
    top, bottom = (write_integer(abs(part)) for part in value.number.as_integer_ratio())
    number = f"(/ {top}.0 {bottom}.0)" if bottom != "1" else f"{top}.0" if value.epsilon else top
    number = f"(- {number})" if value.number < 0 else number
    if not value.epsilon:
        return number
    epsilon = "epsilon" if value.epsilon > 0 else "(* (- 1.0) epsilon)"
    return f"(+ {number} {epsilon})" if value.number else epsilon

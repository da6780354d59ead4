"""The commands that check the assertions, and those that ask about the answer."""

from __future__ import annotations

from time import perf_counter

from smtbfm.interpreter.state import Check, State
from smtbfm.queries.cores import unsat_core
from smtbfm.support.errors import NothingToShow, cannot_write
from smtbfm.syntax.spelling import write_list
from smtbfm.terms.sort import BOOL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import TypeVar

    from smtbfm.interpreter.state import Statistics
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term

    Found = TypeVar("Found")


def check_sat(state: State, *assumptions: Node) -> str:
    options = state.options
    formulas = [state.elaborator.formula(term) for term in assumptions]
    if options.dump_cnf:
        write_cnf(options.dump_cnf, [])  # fail before the check changes anything
    check = state.last_check = Check([*assumptions], formulas, perf_counter() - state.reading_since)
    state.mode = "sat"
    solve(state, check, formulas)
    if check.answer == "unsat":
        state.mode = "unsat"
    if options.dump_cnf:
        write_cnf(options.dump_cnf, state.solver.dimacs())
    if check.answer == "unknown" and (check.is_loud or options.stats or options.verbosity):
        state.diagnose(f"; unknown: {check.explanation}", is_urgent=check.is_loud)
    if options.stats and not state.dialect.ends_with_statistics:
        state.diagnose(write_statistics(state.statistics()))
    if options.model and check.answer == "sat":
        return f"sat\n{get_model(state)}"
    if options.proof and check.answer == "unsat" and not check.ends_front:
        from smtbfm.interpreter.proofs import get_proof

        state.channels.write(options.regular_output_channel, "unsat\n")  # even if this fails
        return get_proof(state)
    return check.answer


def solve(state: State, check: Check, assumptions: list[Term]) -> None:
    solver = state.solver
    solver.on_progress = state.on_progress
    answer = interruptibly(state, lambda: decide(state, check, assumptions))
    if answer == "unknown" and state.is_out_of_time:
        check.reason, check.explanation = "timeout", "the time limit of the run was reached"
    elif answer == "unknown":
        check.reason, check.explanation = solver.reason_unknown, solver.explanation
    elif answer == "sat" and state.scopes.failed_depth is not None:
        check.explanation = "an assertion or an objective failed, and the rest is satisfiable"
    else:
        check.answer, check.has_model = answer, answer == "sat"


def decide(state: State, check: Check, assumptions: list[Term]) -> str:
    solver = state.solver
    if state.scopes.goals and state.scopes.failed_depth is None:
        from smtbfm.interpreter.objectives import optimise

        answer = optimise(state, check, assumptions)
    else:
        answer = solver.check(assumptions)
    if answer == "unknown":  # of a solver inside a query, only the explanation gets here
        check.is_loud |= solver.is_faulty or solver.explanation.startswith("internal error")
    if answer == "unsat" and state.options.certify and not check.ends_front:
        from smtbfm.interpreter.proofs import certify

        if failure := certify(state):
            solver.reason_unknown, solver.explanation = failure.reason, str(failure)
            answer, check.is_loud = "unknown", True
    return answer


def interruptibly(state: State, search: Callable[[], Found]) -> Found:
    """Run a search under the limits of one check, and where an interruption can reach it."""
    try:
        state.is_checking = True
        with state.solver.within_limits():
            if state.is_interrupted or state.is_out_of_time:
                state.solver.interrupt()
            return search()
    finally:
        state.is_checking = state.is_interrupted = False
        state.reading_since = perf_counter()


def write_cnf(path: str, lines: Iterable[str]) -> None:
    try:
        with open(path, "w", encoding="utf-8", errors="replace") as file:
            file.writelines(f"{line}\n" for line in lines)
    except (OSError, ValueError) as error:
        raise cannot_write(path, error) from None


def write_statistics(statistics: Statistics) -> str:
    return write_list(
        f":{key} {value:.3f}" if isinstance(value, float) else f":{key} {value}"
        for key, value in statistics.items()
    )


def require_model(state: State) -> None:
    assert state.last_check is not None
    if not state.last_check.has_model:
        missing = state.dialect.no_model or "there is no model: "
        raise NothingToShow(f"{missing}the last check answered unknown")


def require_refutation(state: State) -> None:
    assert state.last_check is not None
    if state.last_check.ends_front:
        raise NothingToShow("the assertions are not refuted: the Pareto front has no more points")


def get_model(state: State) -> str:
    require_model(state)
    return state.dialect.write_model(state.model())


def get_value(state: State, *nodes: Node) -> str:
    require_model(state)
    pairs = state.dialect.between_values.join(
        f"({node.text if node.kind == 'name' else state.writer.term(node.text)} {text})"
        for node, text in [(node, evaluate(state, node)) for node in nodes]
    )
    return f"({pairs})"


def evaluate(state: State, node: Node) -> str:
    """The spelling of a term's value in the model. That of a declared function is a lambda."""
    declared = state.scopes.constants.get(node.name) if node.kind == "name" else None
    term = declared or state.operators.term(state.elaborator.operand(node))
    value = state.solver.value(term)
    if term.kind == "function":
        return state.dialect.write_lambda(term, value)
    return state.dialect.write_value(value, term.sort)


def get_assignment(state: State) -> str:
    require_model(state)
    dialect = state.dialect
    return write_list(
        f"({dialect.symbol(name)} {dialect.write_value(state.solver.value(term), BOOL)})"
        for name, term in state.scopes.labels.items()
        if term.sort is BOOL
    )


def get_assertions(state: State) -> str:
    return write_list(state.writer.term(source) for _, source in state.scopes.assertions)


def get_unsat_core(state: State) -> str:
    labels, assumptions = core(state)
    dialect = state.dialect
    return dialect.write_core(labels + assumptions if dialect.cores_hold_assumptions else labels)


def get_unsat_assumptions(state: State) -> str:
    assert state.last_check is not None
    return write_list(core(state)[1] if state.last_check.assumptions else [])


def core(state: State) -> tuple[list[str], list[str]]:
    """The spellings of the labels and of the assumptions that the last `unsat` rests on."""
    assert state.last_check is not None
    require_refutation(state)
    labels, positions = unsat_core(state.solver)
    return (
        [state.dialect.symbol(str(label)) for label in labels],
        [state.writer.term(state.last_check.assumptions[position]) for position in positions],
    )

"""The commands that check the assertions, and those that ask about the answer."""

from __future__ import annotations

from time import perf_counter

from smtbfm.interpreter.state import Check, State
from smtbfm.queries.cores import unsat_core
from smtbfm.support.errors import NothingToShow, cannot_write
from smtbfm.syntax.spelling import write_list, write_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from smtbfm.interpreter.state import Statistics
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


def check_sat(state: State, *assumptions: Node) -> str:
    options = state.options
    formulas = [state.elaborator.formula(term) for term in assumptions]
    if options.dump_cnf:
        write_cnf(options.dump_cnf, [])  # fail before the check changes anything
    written = [term.text for term in assumptions]
    check = state.last_check = Check(written, perf_counter() - state.reading_since)
    state.mode = "sat"
    solve(state, check, formulas)
    if check.answer == "unsat":
        state.mode = "unsat"
    if options.dump_cnf:
        write_cnf(options.dump_cnf, state.solver.dimacs())
    if check.answer == "unknown" and (options.stats or options.verbosity):
        state.channels.diagnose(options, f"; unknown: {check.explanation}")
    if options.stats:
        state.channels.diagnose(options, write_statistics(state.statistics()))
    if options.model and check.answer == "sat":
        return f"sat\n{get_model(state)}"
    return check.answer


def solve(state: State, check: Check, assumptions: list[Term]) -> None:
    solver = state.solver
    solver.on_progress = state.on_progress
    try:
        state.is_checking = True
        answer = solver.check(assumptions)
    finally:
        state.is_checking = False
        state.reading_since = perf_counter()
    if answer == "unknown":
        check.reason, check.explanation = solver.reason_unknown, solver.explanation
    elif answer == "sat" and state.scopes.failed_depth is not None:
        check.explanation = "an assert failed, and the assertions are satisfiable without it"
    else:
        check.answer = answer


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
    if state.last_check.answer != "sat":
        raise NothingToShow("there is no model: the last check answered unknown")


def get_model(state: State) -> str:
    require_model(state)
    lines = [
        f"  (define-fun {state.writer.symbol(name)} () {'Real' if constant.is_real else 'Bool'}"
        f" {write_value(state.solver.value(constant))})\n"
        for name, constant in state.scopes.constants.items()
    ]
    return f"(\n{''.join(lines)})" if lines else "()"


def get_value(state: State, *nodes: Node) -> str:
    require_model(state)
    terms = [state.operators.term(state.elaborator.operand(node)) for node in nodes]
    return write_list(
        f"({state.writer.term(node.text)} {write_value(state.solver.value(term))})"
        for node, term in zip(nodes, terms, strict=True)
    )


def get_assignment(state: State) -> str:
    require_model(state)
    return write_list(
        f"({state.writer.symbol(name)} {write_value(state.solver.value(term))})"
        for name, term in state.scopes.labels.items()
        if not term.is_real
    )


def get_assertions(state: State) -> str:
    return write_list(state.writer.term(source) for _, source in state.scopes.assertions)


def get_unsat_core(state: State) -> str:
    labels, _ = unsat_core(state.solver)
    return write_list(state.writer.symbol(str(label)) for label in labels)


def get_unsat_assumptions(state: State) -> str:
    assert state.last_check is not None
    written = state.last_check.assumptions
    positions = unsat_core(state.solver)[1] if written else []
    return write_list(state.writer.term(written[position]) for position in positions)

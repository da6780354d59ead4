"""The commands that check the assertions."""

from __future__ import annotations

from time import perf_counter

from smtbfm.interpreter.answers import get_model
from smtbfm.interpreter.state import Check, State
from smtbfm.support.errors import cannot_write
from smtbfm.syntax.spelling import write_list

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
    answer = state.interruptibly(lambda: decide(state, check, assumptions))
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

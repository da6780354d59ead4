"""The table of commands, by the kind of their node: who runs each, and in which modes.

A handler takes the State and the node's children. It returns its response, or None for `success`.
It raises CommandError before it changes anything, or not at all.
"""

from __future__ import annotations

from smtbfm.interpreter import answers, checks, declarations, settings, stack
from smtbfm.interpreter.complaints import beyond_the_standard
from smtbfm.support.errors import CommandError, NothingToShow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node

WITH_LOGIC = ("assert", "sat", "unsat")
ANY_MODE = ("start", *WITH_LOGIC)


class Command:
    def __init__(
        self,
        run: Callable[..., str | None],
        modes: tuple[str, ...] = ANY_MODE,
        changes_stack: bool = False,
        enabled_by: str = "",
    ) -> None:
        self.run = run
        self.modes = modes
        self.changes_stack = changes_stack  # and so leads to assert mode
        self.enabled_by = enabled_by  # the option that --strict asks for


def changing(run: Callable[..., None]) -> Command:
    return Command(run, WITH_LOGIC, changes_stack=True)


def query(run: Callable[..., str], modes: tuple[str, ...], enabled_by: str) -> Command:
    return Command(run, modes, enabled_by=enabled_by)


def check_sat(state: State, *assumptions: Node) -> str:
    if assumptions and state.options.strict:
        raise beyond_the_standard("check-sat with assumptions", assumptions[0].start)
    return checks.check_sat(state, *assumptions)


def get_value(state: State, *nodes: Node) -> str:
    if nodes[-1].kind == "attribute":
        return lazy("z3_commands", "get_value_at")(state, *nodes)
    return answers.get_value(state, *nodes)


def exit_(state: State) -> None:
    state.has_exited = True


def lazy(module: str, name: str) -> Callable[..., Any]:
    """A handler whose module is loaded only by the scripts that use it."""

    def run(state: State, *nodes: Node) -> Any:
        return getattr(__import__(f"smtbfm.interpreter.{module}", fromlist=[name]), name)(
            state, *nodes
        )

    return run


COMMANDS = {
    "assert": changing(stack.assert_),
    "assert_soft": changing(lazy("objectives", "assert_soft")),
    "check_sat": Command(check_sat, WITH_LOGIC),
    "check_sat_assuming": Command(checks.check_sat, WITH_LOGIC),
    "check_sat_using": Command(lazy("z3_commands", "check_sat_using"), WITH_LOGIC),
    "declare_const": changing(declarations.declare_const),
    "declare_datatype": changing(declarations.refuse_datatype),
    "declare_datatypes": changing(declarations.refuse_datatype),
    "declare_fun": changing(declarations.declare_fun),
    "declare_sort": changing(declarations.declare_sort),
    "declare_sort_parameter": changing(declarations.refuse_sort_parameter),
    "define_const": changing(declarations.define_const),
    "define_fun": changing(declarations.define_fun),
    "define_fun_rec": changing(declarations.refuse_recursion),
    "define_funs_rec": changing(declarations.refuse_recursion),
    "define_sort": changing(declarations.define_sort),
    "echo": Command(lambda state, string: state.dialect.write_echo(string.text)),
    "eval": Command(lazy("z3_commands", "eval_"), ("sat",)),
    "exit": Command(exit_),
    "get_assertions": query(answers.get_assertions, WITH_LOGIC, "produce_assertions"),
    "get_assignment": query(answers.get_assignment, ("sat",), "produce_assignments"),
    "get_info": Command(settings.get_info),
    "get_interpolants": query(
        lazy("interpolants", "get_interpolants"), ("unsat",), "produce_interpolants"
    ),
    "get_model": query(answers.get_model, ("sat",), "produce_models"),
    "get_objectives": Command(lazy("objectives", "get_objectives"), ("sat",)),
    "get_option": Command(settings.get_option),
    "get_proof": query(lazy("proofs", "get_proof"), ("unsat",), "produce_proofs"),
    "get_qe": Command(lazy("quantifiers", "get_qe"), WITH_LOGIC),
    "get_unsat_assumptions": query(
        answers.get_unsat_assumptions, ("unsat",), "produce_unsat_assumptions"
    ),
    "get_unsat_core": query(answers.get_unsat_core, ("unsat",), "produce_unsat_cores"),
    "get_value": query(get_value, ("sat",), "produce_models"),
    "maximize": changing(lazy("objectives", "maximize")),
    "minimize": changing(lazy("objectives", "minimize")),
    "model_add": changing(lazy("z3_commands", "model_add")),
    "model_del": changing(lazy("z3_commands", "model_del")),
    "pop": changing(stack.pop),
    "push": changing(stack.push),
    "reset": Command(stack.reset),
    "reset_assertions": Command(stack.reset_assertions),
    "set_info": Command(lambda state, attribute: None),
    "set_logic": Command(settings.set_logic, ("start",)),
    "set_option": Command(settings.set_option),
}
UNSUPPORTED = Command(lambda state, *arguments: "unsupported")  # in the grammar, but not here


def execute(state: State, node: Node) -> str | None:
    command = COMMANDS.get(node.kind, UNSUPPORTED)
    strict = state.options.strict
    sets_logic = state.mode not in command.modes
    if sets_logic and (strict or "assert" not in command.modes):
        raise wrong_mode(state, node.kind.replace("_", "-"), command.modes)
    if strict and command.enabled_by and not getattr(state.options, command.enabled_by):
        option = command.enabled_by.replace("_", "-")
        raise CommandError(f"--strict needs (set-option :{option} true) before set-logic")
    try:
        response = command.run(state, *node.children)
        if state.elaborator.labels:
            state.adopt_labels()
        if state.transcript is not None:
            has_labels = bool(state.elaborator.labels)
            state.transcript.follow(node, state.scopes, state.solver.formulas, has_labels)
    finally:
        state.elaborator.end_command()
    keeps_answer = state.dialect.keeps_answer and node.kind.startswith(("declare_", "define_"))
    if (command.changes_stack and not keeps_answer) or (sets_logic and state.mode == "start"):
        state.mode = "assert"
    return response


def wrong_mode(state: State, name: str, modes: tuple[str, ...]) -> CommandError:
    if "start" in modes:
        return CommandError("the logic is already set; set-logic comes first, or after reset")
    if "assert" in modes:
        return CommandError(f"--strict needs set-logic before {name}")
    needs = f"{name} needs the answer {modes[0]}, but"
    if modes == ("sat",):
        needs = state.dialect.no_model + needs
    if state.last_check is None:
        return CommandError(f"{needs} there has been no check")
    if state.mode == "assert":
        return CommandError(f"{needs} the assertion stack has changed since the last check")
    return NothingToShow(f"{needs} the last check answered {state.last_check.answer}")

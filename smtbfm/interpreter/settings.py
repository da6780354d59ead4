"""The commands that set the logic and the options, and that tell about the solver."""

from __future__ import annotations

from smtbfm.interpreter.checks import write_statistics
from smtbfm.interpreter.dialect import Unsupported
from smtbfm.interpreter.logics import STRICT_LOGICS, Logic
from smtbfm.numbers.digits import read_integer, write_integer
from smtbfm.support.errors import CommandError, NothingToShow, cannot_write, excerpt
from smtbfm.support.options import OPTIONS, Option
from smtbfm.syntax import spelling

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.support.options import Options
    from smtbfm.syntax.tree import Node

COMMAND_LINE_ONLY = (
    "strict",  # it decides how the whole input is read
    "total-timeout",  # its clock starts with the process
    "dump-cnf",  # a script should not overwrite files
    "model",  # scripts for z3 set :model, and expect no model after each sat
)
FIXED_AT_DEFAULT = ("reproducible-resource-limit",)
NEED_A_TRANSCRIPT = ("produce-proofs", "proof", "certify")


def set_logic(state: State, symbol: Node) -> str | None:
    if state.options.strict and symbol.name not in STRICT_LOGICS:
        return "unsupported"
    state.scopes.logic = Logic(symbol.name, state.options.strict)
    state.operators.set_logic(state.scopes.logic)
    state.mode = "assert"
    return None


def find_option(state: State, keyword: Node) -> Option | None:
    name = state.dialect.own_name(keyword.text[1:])
    return None if name in COMMAND_LINE_ONLY else OPTIONS.get(name)


def set_option(state: State, attribute: Node) -> str | None:
    keyword, node = attribute.children[0], attribute.children[-1]
    text = spelling.read_string(node.text) if node.kind == "STRING" else node.text
    try:
        if state.dialect.set_option(state.options, keyword.text[1:], text):
            return None
        return set_own_option(state, keyword, node)
    except Unsupported:
        return "unsupported"
    except ValueError as error:
        raise CommandError(f"{excerpt(keyword.text)}: {error}", node.start) from None


def set_own_option(state: State, keyword: Node, node: Node) -> str | None:
    option = find_option(state, keyword)
    if option is None:
        return "unsupported"
    value = read_option_value(option, node)
    if option.start_only and state.mode != "start" and state.options.strict:
        raise CommandError(f"{keyword.text} can be set only before set-logic", keyword.start)
    if option.name == "global-declarations" and (state.solver.depth or not state.scopes.is_empty):
        message = f"{keyword.text} can be set only while nothing is declared, asserted or pushed"
        raise CommandError(message, keyword.start)
    is_late = state.transcript is None and not state.scopes.is_empty
    if option.name in NEED_A_TRANSCRIPT and value and is_late:
        message = f"{keyword.text} can be turned on only while nothing is declared or asserted"
        raise CommandError(message, keyword.start)
    if option.name in FIXED_AT_DEFAULT and value != option.default:
        return "unsupported"
    if option.name.endswith("-output-channel"):
        try:
            state.channels.write(str(value), "")
        except (OSError, ValueError) as error:
            raise cannot_write(str(value), error, node.start) from None
    assign(state.options, option, value)
    state.keep_transcript()
    return None


def assign(options: Options, option: Option, value: bool | int | float | str) -> None:
    """Raises ValueError if a check could not use the value."""
    if option.name == "cadical":
        from smtbfm.sat.cadical import read_settings

        read_settings(str(value))
    setattr(options, option.attribute, value)


def read_flag_value(option: Option, text: str) -> bool | int | float | str:
    """Raises ValueError, which says what was expected."""
    if isinstance(option.default, bool):
        if text in ("true", "false"):
            return text == "true"
        expected = "true or false"
    elif isinstance(option.default, str):
        if text in option.choices or (text and not option.choices):
            return text
        expected = ", ".join(option.choices) or "a name"
    else:
        try:
            number = type(option.default)(text)
            if 0 <= number < float("inf"):
                return number
        except ValueError:
            pass
        expected = f"a {'whole ' if isinstance(option.default, int) else ''}number, 0 or more"
    raise ValueError(f"expected {expected}, not {text[:40]!r}")


def read_option_value(option: Option, node: Node) -> bool | int | float | str:
    word = node.name if node.kind.endswith("SYMBOL") else None
    string = spelling.read_string(node.text) if node.kind == "STRING" else None
    if isinstance(option.default, bool):
        if word in ("true", "false"):
            return word == "true"
        if option.name == "produce-interpolants" and node.text in ("0", "1"):  # as in OpenSMT
            return node.text == "1"
        expected = "true or false"
    elif isinstance(option.default, int):
        if node.kind == "NUMERAL":
            return read_integer(node.text)
        expected = "a numeral"
    elif isinstance(option.default, float):
        if node.kind in ("NUMERAL", "DECIMAL") and float(node.text) < float("inf"):
            return float(node.text)
        expected = "a numeral or a decimal"
    elif option.choices:
        if (choice := word or string) and choice in option.choices:
            return choice
        expected = " or ".join(option.choices)
    else:
        if string is not None:
            return string
        expected = "a string"
    found = "" if node.kind in ("KEYWORD", "list") else f", not {excerpt(node.text)}"
    raise CommandError(f":{option.name} takes {expected}{found}", node.start)


def get_option(state: State, keyword: Node) -> str:
    if text := state.dialect.get_option(state.options, keyword.text[1:]):
        return text
    option = find_option(state, keyword)
    if option is None:
        return "unsupported"
    value = getattr(state.options, option.attribute)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return write_integer(value)
    if isinstance(value, float):
        from decimal import Decimal

        return f"{Decimal(repr(value)):f}"
    return value if option.choices else spelling.write_string(value)


def get_info(state: State, keyword: Node) -> str:
    key = keyword.text
    check = state.last_check if state.mode in ("sat", "unsat") else None
    if key == ":all-statistics":
        if check is None and not state.dialect.always_has_statistics:
            raise CommandError(f"{key} needs a check since the assertions last changed")
        return write_statistics(state.statistics() if state.last_check else {"time-read": 0.0})
    if key == ":reason-unknown":
        is_unknown = check is not None and check.answer == "unknown"
        reason = state.dialect.write_reason(check.reason if check and is_unknown else None)
        if reason is None:
            refusal = CommandError if check is None else NothingToShow
            raise refusal(f"{key} needs a check that has just answered unknown")
        return f"({key} {reason})"
    values = {
        ":name": '"smtbfm"',
        ":version": f'"{state.dialect.version}"',
        ":authors": '"the smtbfm developers"',
        ":error-behavior": "immediate-exit"
        if state.options.exit_on_error
        else "continued-execution",
        ":assertion-stack-levels": write_integer(state.solver.depth),
        **state.dialect.more_info,
    }
    return f"({key} {values[key]})" if key in values else "unsupported"

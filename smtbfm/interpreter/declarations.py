"""The commands that make names."""

from __future__ import annotations

from smtbfm.interpreter import complaints, sorts
from smtbfm.interpreter.operators import THEORY_SYMBOLS
from smtbfm.support.errors import CommandError, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node


def declare_const(state: State, symbol: Node, sort: Node) -> None:
    scopes, terms = state.scopes, state.solver.terms
    is_real = sorts.is_real_sort(sort, scopes)
    if state.dialect.keeps_declarations:
        earlier = scopes.constants.get(symbol.name)
        if earlier is not None and earlier.is_real == is_real:
            return
    name = state.elaborator.fresh_name(symbol)
    constant = scopes.constants[name] = terms.new_real(name) if is_real else terms.new_bool(name)
    if state.dialect.keeps_declarations:
        scopes.add(scopes.symbols, name, state.operators.operand(constant), None)
    else:
        state.define(scopes.symbols, name, state.operators.operand(constant))


def declare_fun(state: State, symbol: Node, arguments: Node, sort: Node) -> None:
    if arguments.children:
        message = f"{excerpt(symbol.text)} has arguments, but QF_LRA declares only constants"
        raise CommandError(message, arguments.start)
    declare_const(state, symbol, sort)


def define_const(state: State, symbol: Node, sort: Node, body: Node) -> None:
    define(state, symbol, [], sort, body)


def define_fun(state: State, symbol: Node, parameters: Node, sort: Node, body: Node) -> None:
    define(state, symbol, parameters.children, sort, body)


def define(state: State, symbol: Node, parameters: list[Node], sort: Node, body: Node) -> None:
    elaborator = state.elaborator
    elaborator.fresh_name(symbol)
    sort_of: dict[str, bool] = {}
    for parameter in parameters:
        bound, bound_sort = parameter.children
        if bound.name in sort_of or bound.name in THEORY_SYMBOLS:
            raise complaints.name_taken(bound, bound.name, "a parameter")
        sort_of[bound.name] = sorts.is_real_sort(bound_sort, state.scopes)
    is_real = sorts.is_real_sort(sort, state.scopes)
    meaning = elaborator.macro(sort_of, body) if parameters else elaborator.operand(body)
    if meaning.is_real != is_real:
        raise complaints.wrong_sort(body, is_real)
    # A label in the body may have taken the name meanwhile.
    state.define(state.scopes.symbols, elaborator.fresh_name(symbol), meaning)


def define_sort(state: State, symbol: Node, parameters: Node, body: Node) -> None:
    name = symbol.name
    if name in sorts.BUILT_IN or name in state.scopes.sorts:
        raise CommandError(f"the sort {excerpt(name)} is already defined", symbol.start)
    positions: dict[str, sorts.Alias] = {}
    for position, parameter in enumerate(parameters.children):
        if parameter.name in positions or parameter.name in sorts.BUILT_IN:
            message = f"{excerpt(parameter.text)} is already a sort or a parameter"
            raise CommandError(message, parameter.start)
        positions[parameter.name] = (0, position)
    meaning = sorts.resolve(body, state.scopes, positions)
    state.define(state.scopes.sorts, name, (len(positions), meaning))


def refuse_sort(state: State, *arguments: Node) -> None:
    raise CommandError("a new sort or datatype is outside QF_LRA, which has only Real and Bool")


def refuse_recursion(state: State, *arguments: Node) -> None:
    raise CommandError("recursive definitions are outside QF_LRA")

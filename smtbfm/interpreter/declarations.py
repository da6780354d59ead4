"""The commands that make names."""

from __future__ import annotations

from smtbfm.interpreter import complaints, sorts
from smtbfm.interpreter.operators import Operator, function
from smtbfm.numbers.digits import read_integer
from smtbfm.support.errors import CommandError, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Alias, Scopes
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.sort import Sort
    from smtbfm.terms.term import Term


def declare_const(state: State, symbol: Node, sort: Node) -> None:
    declare(state, symbol, (), sorts.resolve(sort, state.scopes))


def declare_fun(state: State, symbol: Node, arguments: Node, sort: Node) -> None:
    domain = read_domain(arguments, state.scopes) if arguments.children else ()
    declare(state, symbol, domain, sorts.resolve(sort, state.scopes))


def read_domain(arguments: Node, scopes: Scopes) -> tuple[Sort, ...]:
    scopes.logic.require(scopes.logic.has_functions, "a function with arguments", arguments)
    return tuple(sorts.resolve(node, scopes) for node in arguments.children)


def declare(state: State, symbol: Node, domain: tuple[Sort, ...], sort: Sort) -> Term:
    scopes, terms, is_kept = state.scopes, state.solver.terms, state.dialect.keeps_declarations
    earlier = scopes.constants.get(symbol.name) if is_kept else None
    if earlier is not None and earlier.sort is sort and earlier.domain == domain:
        return earlier
    name = state.elaborator.fresh_name(symbol)
    if domain:
        declared = terms.function(name, domain, sort)
        meaning = application_of(declared, terms)
    else:
        declared = terms.variable(name, sort)
        meaning = state.operators.operand(declared)
    scopes.constants[name] = declared
    is_global = is_kept or state.options.global_declarations
    scopes.add(scopes.symbols, name, meaning, None if is_global else state.solver.depth)
    return declared


def application_of(declared: Term, terms: Terms) -> Operator:
    name, domain = declared.name, declared.domain
    operator = function(name, domain, declared.sort, lambda args: terms.apply(declared, args))
    operator.is_opaque = True
    return operator


def define_const(state: State, symbol: Node, sort: Node, body: Node) -> None:
    define(state, symbol, [], sort, body)


def define_fun(state: State, symbol: Node, parameters: Node, sort: Node, body: Node) -> None:
    define(state, symbol, parameters.children, sort, body)


def define(state: State, symbol: Node, parameters: list[Node], sort: Node, body: Node) -> None:
    elaborator = state.elaborator
    name = elaborator.fresh_name(symbol)
    domain, result = read_parameters(state, parameters), sorts.resolve(sort, state.scopes)
    meaning: object
    if domain:
        meaning = elaborator.macro(name, domain, result, body)
    else:
        meaning = elaborator.operand(body, result)
    # A label in the body may have taken the name meanwhile.
    state.define(state.scopes.symbols, elaborator.fresh_name(symbol), meaning)


def read_parameters(state: State, parameters: list[Node]) -> dict[str, Sort]:
    sort_of: dict[str, Sort] = {}
    for parameter in parameters:
        symbol, sort = parameter.children
        if symbol.name in sort_of:
            raise complaints.name_taken(symbol, "a parameter")
        sort_of[state.elaborator.bindable_name(symbol)] = sorts.resolve(sort, state.scopes)
    return sort_of


def declare_sort(state: State, symbol: Node, numeral: Node | None = None) -> None:
    scopes = state.scopes
    scopes.logic.require(scopes.logic.has_functions, "a declared sort", symbol)
    if numeral is None and state.options.strict:
        raise complaints.beyond_the_standard("declare-sort with no numeral")
    count = 0 if numeral is None else read_integer(numeral.text)
    if 2 * count > sorts.MAX_SPELLING:
        raise sorts.too_large(symbol)
    alias = sorts.constructor(state.dialect.symbol(symbol.name), count)
    if not state.dialect.keeps_declarations:
        state.define(scopes.sorts, fresh_sort_name(state, symbol), alias)
    elif str(scopes.sorts.get(symbol.name)) != str(alias):  # or else it is a repetition
        scopes.add(scopes.sorts, fresh_sort_name(state, symbol), alias, None)


def define_sort(state: State, symbol: Node, parameters: Node, body: Node) -> None:
    name = fresh_sort_name(state, symbol)
    positions: dict[str, Alias] = {}
    for position, parameter in enumerate(parameters.children):
        if parameter.name in positions or parameter.name in sorts.BUILT_IN:
            raise complaints.name_taken(parameter, "a sort or a parameter")
        positions[parameter.name] = (0, (position,))
    alias = (len(positions), sorts.spell(body, state.scopes, positions))
    state.define(state.scopes.sorts, name, alias)


def fresh_sort_name(state: State, symbol: Node) -> str:
    name, scopes = symbol.name, state.scopes
    is_int = name == "Int" and state.options.strict and scopes.logic.names_ints
    if is_int or name in sorts.BUILT_IN or name in scopes.sorts:
        raise CommandError(f"the sort {excerpt(name)} is already defined", symbol.start)
    return name


def refuse_datatype(state: State, *arguments: Node) -> None:
    is_old = arguments[-1].kind == "list"
    form = "z3's old form of declare-datatypes: " if is_old else ""
    raise CommandError(f"{form}datatypes are outside the supported logics")


def refuse_sort_parameter(state: State, symbol: Node) -> None:
    raise CommandError("declare-sort-parameter: polymorphic sorts are outside the supported logics")


def refuse_recursion(state: State, *arguments: Node) -> None:
    raise CommandError("recursive definitions are outside the supported logics")

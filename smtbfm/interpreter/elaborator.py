# cython: boundscheck=False, wraparound=False, infer_types=True
"""From the tree of a term to its meaning: resolves names, checks sorts and applies operators.

A tree lies in postorder, so this is a stack machine that reads it cell by cell: each term leaves
its operand on the stack. operators.py says what an operand can be.
"""

from __future__ import annotations

import cython

from smtbfm.interpreter import complaints, labels, sorts
from smtbfm.interpreter.operators import Failure, Operator, Operators, function
from smtbfm.interpreter.signatures import fits, result_sort, sort_of
from smtbfm.support.errors import CommandError
from smtbfm.support.limits import require_memory
from smtbfm.syntax.spelling import is_negative_number
from smtbfm.syntax.tree import Node, Tree
from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import BOOL
from smtbfm.terms.table import Table
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.scopes import Scopes
    from smtbfm.support.options import Options
    from smtbfm.terms.sort import Sort


@cython.final
@cython.cclass
class Elaborator:
    """Serves one command at a time. It changes no scope: new labels wait in `labels`."""

    scopes: Any
    symbols: dict[str, Any]
    operators: Operators
    table: Table
    options: Any
    strict: cython.bint
    truth_values: dict[str, Any]
    expander: Any  # once a macro has been defined
    read_slash = cython.declare(object, visibility="public")  # the dialect's, if it has one

    # For the command:
    labels = cython.declare(dict, visibility="readonly")
    abstract_value = cython.declare(object, visibility="public")  # finds one by name, if set
    free_symbols: dict[int, list[Node]]
    has_failed: cython.bint

    # For the term:
    tree: Tree
    cell: cython.Py_ssize_t
    operands: list[Any]  # a stack of this height, with None above: shrinking it would be slow
    height: cython.Py_ssize_t
    local: dict[str, Any]  # bound by let, by a quantifier or as parameters
    shadowed: list[dict[str, Any]]  # for each open binder, what its names meant before
    definition: Any  # of the macro whose body this is, or None

    def __init__(self, scopes: Scopes, operators: Operators, options: Options) -> None:
        self.scopes = scopes
        self.symbols = scopes.symbols
        self.operators = operators
        self.table = operators.terms.table
        self.options, self.strict = options, options.strict
        self.truth_values = {"true": operators.operand(TRUE), "false": operators.operand(FALSE)}
        self.labels, self.free_symbols = {}, {}
        self.shadowed, self.local = [], {}

    def end_command(self) -> None:
        if self.labels or self.free_symbols:
            self.labels, self.free_symbols = {}, {}
        if self.expander is not None:
            self.expander.end_command(self.has_failed)
        self.operators.binders = self.abstract_value = None
        self.has_failed = False

    def operand(self, term: Node, sort: Sort | None = None) -> Any:
        """Of that sort, if one is given."""
        operand = self._evaluate(term)
        if sort is not None and sort_of(operand) is not sort:
            self._require(term, sort_of(operand), sort)
            return self.operators.cast(operand, sort)
        return operand

    def formula(self, term: Node) -> Term:
        return self.operators.term(self.operand(term, BOOL))

    def macro(self, name: str, parameters: dict[str, Sort], sort: Sort, body: Node) -> Operator:
        """Check the names and sorts in the body. Whether it is linear is judged at each use."""
        from smtbfm.interpreter.macros import Definition, Expander

        self.expander = self.expander or Expander(self.operators)
        domain = tuple(parameters.values())
        definition = self.definition = Definition(domain)
        self.local = dict(zip(parameters, definition.parameters, strict=True))
        try:
            result = self._evaluate(body)
        finally:
            self.definition, self.local = None, {}
        self._require(body, result.sort, sort)
        size = body.index - body.tree.first(body.index) + 1
        return function(name, domain, sort, definition.compile(result, size), "macro")

    def fresh_name(self, symbol: Node) -> str:
        name = symbol.tree.name(symbol.index)
        if name in self.symbols or name in self.labels:
            raise complaints.name_taken(symbol, "declared or defined")
        self._refuse_reserved(name, symbol.tree, symbol.index)
        return name

    def bindable_name(self, symbol: Node) -> str:
        self._refuse_reserved(symbol.name, symbol.tree, symbol.index)
        return symbol.name

    @cython.cfunc
    def _refuse_reserved(self, name: str, tree: Tree, symbol: cython.Py_ssize_t) -> None:
        if name in self.operators.by_name or name in self.truth_values:
            raise complaints.name_taken(tree.node(symbol), "a symbol of the theory")

    @cython.cfunc
    def _require(self, term: Node, found: Any, wanted: Any) -> None:
        if not fits(found, wanted, self.strict):
            raise complaints.wrong_sort(term, wanted, found)

    @cython.cfunc
    def _evaluate(self, term: Node) -> Any:
        cell: cython.Py_ssize_t
        tree = self.tree = term.tree
        self.operands, self.height = [], 0
        self.table.watch(self._poll)
        try:
            for cell in range(tree.first(term.index), term.index + 1):
                if tree.child_count(cell) >= 0:  # a token waits for its parent
                    self.cell = cell
                    self._reduce(tree.kind(cell))
            result = self._pop()
            if type(result) is Failure and self.definition is None:
                raise complaints.failed(result)
            return result
        except BaseException as error:
            self.operands, self.shadowed, self.local, self.has_failed = [], [], {}, True
            if isinstance(error, TermError):
                raise CommandError(str(error), self._node().start) from None
            raise
        finally:
            self.table.watch(None)

    @cython.cfunc
    def _node(self) -> Node:
        return self.tree.node(self.cell)

    @cython.cfunc
    def _reduce(self, kind: str) -> None:
        """Act on the rule at the current cell. Its children have had their turn."""
        if kind == "name":
            self._push(self._constant(self.cell - 1))
        elif kind == "application":
            self._apply()
        elif kind == "number":
            self._push(self.operators.number(self.tree.text(self.cell)))
        elif kind == "binding":
            pass
        elif kind == "bindings":
            self._bind()
        elif kind == "let":
            self._unbind()
        elif kind == "annotated":
            self._label(self._node())
        elif kind == "ascription":
            sort = self._ascribed_sort(self._node())
            self._push(self._ascribe(self._constant(self.tree.first(self.cell)), sort))
        elif kind == "forall" or kind == "exists":
            logic = self.scopes.logic
            logic.require(logic.has_quantifiers, "a quantifier", self._node())
        elif kind == "variables":
            self._open_quantifier()
        elif kind == "abstraction":
            self._close_quantifier()
        elif kind in complaints.UNSUPPORTED_TERMS:
            raise complaints.unsupported_term(self._node())

    @cython.cfunc
    def _lookup(self, name: str) -> Any:
        meaning = self.local.get(name) if self.local else None
        if meaning is None:
            meaning = self.symbols.get(name)
        if meaning is None and self.labels:
            meaning = self.labels.get(name)
        return self.truth_values.get(name) if meaning is None else meaning

    @cython.cfunc
    def _constant(self, symbol: cython.Py_ssize_t) -> Any:
        name = self.tree.name(symbol)
        meaning = self._lookup(name)
        if meaning is None:
            if not self.strict and is_negative_number(name):
                return self.operators.number(name)
            if self.abstract_value is not None and (value := self.abstract_value(name)):
                return self.operators.operand(value)
            meaning = self.operators.by_name.get(name)
            if meaning is None:
                raise self._unknown(symbol)
        if type(meaning) is not Operator:
            return meaning
        if meaning.least:
            raise complaints.needs_arguments(self._node(), meaning)
        return self._build(meaning, [], BOOL)  # z3 prints an empty `and` or `or` as the bare name

    @cython.cfunc
    def _unknown(self, symbol: cython.Py_ssize_t) -> Any:
        scopes = (self.symbols, self.local, self.operators.by_name, self.truth_values)
        return complaints.unknown_symbol(self.tree.node(symbol), *scopes)

    @cython.cfunc
    def _pop_operands(self, count: cython.Py_ssize_t) -> list[Any]:
        i: cython.Py_ssize_t
        self.height -= count
        popped = self.operands[self.height : self.height + count]
        for i in range(self.height, self.height + count):
            self.operands[i] = None
        return popped

    @cython.cfunc
    def _push(self, operand: Any) -> None:
        if self.height < len(self.operands):
            self.operands[self.height] = operand
        else:
            self.operands.append(operand)
        self.height += 1

    @cython.cfunc
    def _pop(self) -> Any:
        self.height -= 1
        operand, self.operands[self.height] = self.operands[self.height], None
        return operand

    @cython.cfunc
    def _apply(self) -> None:
        args = self._pop_operands(self.tree.child_count(self.cell) - 1)
        head: cython.Py_ssize_t = self.cell - 1
        for _ in range(len(args)):
            head = self.tree.first(head) - 1
        ascribed = None
        if self.tree.child_count(head) < 0:
            operator = self._operator(head)
        elif self.tree.kind(head) == "indexed":
            operator = self._extension(head)
        else:
            ascribed = self._ascribed_sort(self.tree.node(head))
            operator = self._operator(self.tree.first(head))
        if self.read_slash is not None and operator.name == "/":
            operator = self.read_slash(self.operators, self._node(), args)
        sort = result_sort(operator, args, self.strict, self.tree, self.cell)
        result = self._build(operator, args, sort)
        self._push(result if ascribed is None else self._ascribe(result, ascribed))

    @cython.cfunc
    def _operator(self, symbol: cython.Py_ssize_t) -> Operator:
        name = self.tree.name(symbol)
        meaning = self.operators.by_name.get(name)
        if meaning is None:
            meaning = self._lookup(name)
        if meaning is None:
            return self._extension(symbol)
        if type(meaning) is not Operator:
            raise complaints.takes_no_arguments(self._node(), name)
        return meaning

    @cython.cfunc
    def _extension(self, head: cython.Py_ssize_t) -> Operator:
        from smtbfm.interpreter.extensions import find

        node = self.tree.node(head)
        operator = find(self.operators, node, self.strict)
        if operator is None:
            raise (
                complaints.unknown_indexed(node) if node.kind == "indexed" else self._unknown(head)
            )
        return operator

    @cython.cfunc
    def _build(self, operator: Operator, args: list[Any], sort: Any) -> Any:
        if self.definition is not None and (step := self.definition.defer(operator, args, sort)):
            return step
        is_macro: cython.bint = operator.style == "macro"
        if is_macro:
            result = self.expander.expand(operator.method, args)
        else:
            result = self.operators.apply(operator, args)
        if type(result) is not Failure:
            # A branch or an argument may come back as it is, with a lower sort.
            if (is_macro or operator.style == "guarded") and sort_of(result) is not sort:
                return self.operators.cast(result, sort)
            return result
        if result in args:
            return Failure(result.cause, sort, result.offset, result.macro)
        failure = Failure(result.cause, sort, self._node().start, operator.name if is_macro else "")
        if self.strict and self.definition is None:
            raise complaints.failed(failure)
        return failure

    @cython.cfunc
    def _ascribed_sort(self, ascription: Node) -> Any:
        identifier, sort = ascription.children
        if identifier.kind == "indexed":
            raise complaints.unknown_indexed(identifier)
        return sorts.resolve(sort, self.scopes)

    @cython.cfunc
    def _ascribe(self, operand: Any, sort: Any) -> Any:
        self._require(self.tree.node(self.tree.first(self.cell)), operand.sort, sort)
        is_built = type(operand) is not Failure and self.definition is None
        return self.operators.cast(operand, sort) if is_built else operand

    @cython.cfunc
    def _bind(self) -> None:
        """Give the names of the current cell's children to the operands on top."""
        shadowed: dict[str, Any] = {}
        symbol: cython.Py_ssize_t = self.cell
        for _ in range(self.tree.child_count(self.cell)):
            symbol = self.tree.first(symbol - 1)  # each child begins with its symbol
            name = self.tree.name(symbol)
            meaning = self._pop()
            self._refuse_reserved(name, self.tree, symbol)
            if name not in shadowed:  # of two bindings the later one holds, as in z3 and Yices
                shadowed[name] = self.local.get(name)
                self.local[name] = meaning
            elif self.strict:
                raise complaints.name_taken(self.tree.node(symbol), "bound in this list")
        self.shadowed.append(shadowed)

    @cython.cfunc
    def _unbind(self) -> None:
        shadowed: dict[str, Any] = self.shadowed.pop()
        for name, meaning in shadowed.items():
            if meaning is None:
                del self.local[name]
            else:
                self.local[name] = meaning

    @cython.cfunc
    def _open_quantifier(self) -> None:
        """Bind fresh variables, and leave them on the stack, under the body."""
        from smtbfm.interpreter.binders import variable_maker

        makers = [variable_maker(self.operators, self.scopes, p) for p in self._node().children]
        variables = [self._build(maker, [], maker.sort) for maker in makers]
        for variable in variables + variables:
            self._push(variable)
        self._bind()

    @cython.cfunc
    def _close_quantifier(self) -> None:
        from smtbfm.interpreter.binders import quantifier

        binder, variables, body = self._node().children
        self._unbind()
        self._require(body, self.operands[self.height - 1].sort, BOOL)
        args = self._pop_operands(len(variables.children) + 1)
        self._push(self._build(quantifier(self.operators, binder.kind), args, BOOL))

    @cython.cfunc
    def _label(self, annotated: Node) -> None:
        term, *attributes = annotated.children
        operand = self.operands[self.height - 1]
        for symbol in labels.names_in(attributes):
            if self.local and (self.strict or self.definition or self.operators.binders):
                labels.require_closed(term, self._varies, self.free_symbols)
            if type(operand) is Failure:
                raise complaints.failed(operand)
            if self.definition is not None and self.definition.is_deferred(operand):
                raise CommandError("a named term in a macro cannot hold a quantifier", term.start)
            self.labels[self.fresh_name(symbol)] = operand

    def _varies(self, name: str) -> bool:
        """Whether it has no one meaning outside its binder. For `--strict`, no bound name has."""
        meaning, binders = self.local.get(name), self.operators.binders
        if meaning is None:
            return False
        if self.strict or (self.definition is not None and self.definition.is_deferred(meaning)):
            return True
        return binders is not None and type(meaning) is Term and bool(binders.variable_in(meaning))

    def _poll(self) -> None:
        """As Python code, the gauge also lets signal handlers run."""
        require_memory(self.options.memory)

# cython: boundscheck=False, infer_types=True
"""From the tree of a term to its meaning: resolves names, checks sorts and expands macros.

A tree lies in postorder, so this is a stack machine that reads it cell by cell: each term leaves
its operand on the stack. An operand is a Term, its wrapper in strict mode, or a Placeholder; each
has `is_real`. To use a macro is to jump into its body, and to return.
"""

from __future__ import annotations

import cython

from smtbfm.interpreter import complaints
from smtbfm.interpreter.operators import THEORY_SYMBOLS, Operator, Operators
from smtbfm.interpreter.scopes import Macro, Scopes
from smtbfm.interpreter.sorts import is_real_sort
from smtbfm.support.errors import CommandError, excerpt
from smtbfm.syntax.tree import Node, Tree
from smtbfm.terms.builder import TermError
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_EXPANSION = 10_000_000  # nodes of macro bodies that one command may visit


class Placeholder:
    """Stands, while a macro is defined, for what only its uses can tell."""

    def __init__(self, is_real: bool) -> None:
        self.is_real = is_real


@cython.cfunc
def is_real(operand: Any) -> cython.bint:
    if type(operand) is Term:
        return cython.cast(Term, operand).is_real
    return operand.is_real


@cython.cfunc
def identity(operand: Any) -> object:
    """Equal for equal arguments of a macro. Sums need this, as equal ones are not shared."""
    if type(operand) is Term and operand.kind == "sum":
        return operand.args, operand.coeffs, operand.constant, operand.den
    return operand


def is_negative_number(name: str) -> bool:
    whole, point, fraction = name[1:].partition(".")
    digits = whole.isdigit() and (fraction.isdigit() or not point) and name.isascii()
    return name.startswith("-") and digits and (whole == "0" or not whole.startswith("0"))


@cython.final
@cython.cclass
class Elaborator:
    """Serves one command at a time. It changes no scope: new labels wait in `labels`."""

    scopes: Any
    symbols: dict[str, Any]
    operators: Operators
    strict: cython.bint
    truth_values: dict[str, Any]

    # For the command:
    labels = cython.declare(dict, visibility="readonly")
    expansions: dict[Any, Any]
    expanded: cython.Py_ssize_t
    free_symbols: dict[int, list[Node]]

    # For the term:
    tree: Tree
    cell: cython.Py_ssize_t
    last_cell: cython.Py_ssize_t
    operands: list[Any]  # a stack of this height, with None above: shrinking it would be slow
    height: cython.Py_ssize_t
    local: dict[str, Any]  # bound by let or as parameters; in a macro's body, all that it sees
    shadowed: list[dict[str, Any]]  # for each open let, what its names meant before
    callers: list[Any]  # where to return to from each macro, outermost first
    captured: Any  # while a macro is defined, the meaning of each outer name in it; else None

    def __init__(self, scopes: Scopes, operators: Operators, strict: bool) -> None:
        self.scopes = scopes
        self.symbols = scopes.symbols
        self.operators = operators
        self.strict = strict
        self.truth_values = {"true": operators.operand(TRUE), "false": operators.operand(FALSE)}
        self.labels, self.expansions, self.free_symbols = {}, {}, {}
        self._clear_stacks()

    def end_command(self) -> None:
        if self.labels or self.expansions or self.free_symbols:
            self.labels, self.expansions, self.free_symbols = {}, {}, {}
        self.expanded = 0

    def operand(self, term: Node) -> Any:
        return self._evaluate(term, {}, None)

    def formula(self, term: Node) -> Term:
        operand = self._evaluate(term, {}, None)
        if is_real(operand):
            raise complaints.wrong_sort(term, False)
        return self.operators.term(operand)

    def macro(self, parameters: dict[str, bool], body: Node) -> Macro:
        """Check the names and sorts in the body. Whether it is linear is judged at each use."""
        captured: dict[str, Any] = {}
        local = {name: Placeholder(real) for name, real in parameters.items()}
        return Macro(parameters, is_real(self._evaluate(body, local, captured)), body, captured)

    def fresh_name(self, symbol: Node) -> str:
        name = symbol.tree.name(symbol.index)
        if name in self.symbols or name in THEORY_SYMBOLS or name in self.labels:
            raise complaints.name_taken(symbol, name)
        return name

    @cython.cfunc
    def _clear_stacks(self) -> None:
        self.operands, self.shadowed, self.callers, self.local = [], [], [], {}
        self.height = 0

    @cython.cfunc
    def _evaluate(self, term: Node, local: dict[str, Any], captured: Any) -> Any:
        self.captured = captured
        self._enter(term, local)
        try:
            while self.cell < self.last_cell or self.callers:
                if self.cell == self.last_cell:
                    self._return()
                else:
                    self.cell += 1
                    if self.tree.child_count(self.cell) >= 0:  # a token waits for its parent
                        self._reduce(self.tree.kind(self.cell))
            result = self._pop()
            self.operands = []
            return result
        except BaseException as error:
            callers = self.callers
            self._clear_stacks()
            if callers and isinstance(error, (TermError, CommandError)):
                # Offsets in a macro's body belong to another command.
                raise complaints.in_macro(callers[0][0], error) from None
            if isinstance(error, TermError):
                raise CommandError(str(error), self._node().start) from None
            raise

    @cython.cfunc
    def _enter(self, term: Node, local: dict[str, Any]) -> None:
        self.tree, self.local = term.tree, local
        self.cell, self.last_cell = term.tree.first(term.index) - 1, term.index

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
            if not self.callers:  # a macro's labels were made when it was defined
                self._label(self._node())
        elif kind == "ascription":
            self._push(self._constant(self.tree.first(self.cell)))
            self._check_ascription(self._node(), is_real(self._top()))
        elif kind in complaints.OUTSIDE_THE_LOGIC:
            raise complaints.outside_the_logic(self._node())

    @cython.cfunc
    def _lookup(self, name: str) -> Any:
        meaning = self.local.get(name)
        if meaning is not None or self.callers:
            return meaning
        meaning = self.symbols.get(name)
        if meaning is None:
            meaning = self.labels.get(name)
        if meaning is not None and self.captured is not None:
            self.captured[name] = meaning
        return meaning

    @cython.cfunc
    def _constant(self, symbol: cython.Py_ssize_t) -> Any:
        name = self.tree.name(symbol)
        meaning = self._lookup(name)
        if type(meaning) is Term:
            return meaning
        if meaning is None:
            meaning = self.truth_values.get(name)
        if meaning is None and not self.strict and is_negative_number(name):
            return self.operators.number(name)
        if meaning is None and name not in THEORY_SYMBOLS:
            raise complaints.unknown_symbol(self.tree.node(symbol), self.symbols, self.local)
        if meaning is None or type(meaning) is Macro:
            raise CommandError(f"{excerpt(name)} needs arguments", self._node().start)
        return meaning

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
    def _top(self) -> Any:
        return self.operands[self.height - 1]

    @cython.cfunc
    def _apply(self) -> None:
        symbol: cython.Py_ssize_t = self.tree.first(self.cell)
        name = self.tree.name(symbol)
        args = self._pop_operands(self.tree.child_count(self.cell) - 1)
        operator: Operator = self.operators.by_name.get(name)  # type: ignore[assignment]
        if operator is None:
            meaning = self._lookup(name)
            if type(meaning) is Macro:
                self._call(name, meaning, args)
                return
            if meaning is not None or name in self.truth_values:
                raise CommandError(f"{excerpt(name)} takes no arguments", self._node().start)
            if name != "to_real" or self.strict:
                raise complaints.unknown_symbol(self.tree.node(symbol), self.symbols, self.local)
            operator = self.operators.to_real
        real: cython.bint = self._check_sorts(operator, args)
        self._check_head(real)
        if self.captured is None:
            self._push(self.operators.apply(operator, args))
        else:
            self._push(self._apply_in_definition(operator, args, real))

    @cython.cfunc
    def _check_sorts(self, operator: Operator, args: list[Any]) -> cython.bint:
        """Return whether the result is Real."""
        i: cython.Py_ssize_t
        if not operator.least <= len(args) <= operator.most:
            raise complaints.wrong_count(self._node(), operator.name, operator.least, operator.most)
        first: cython.Py_ssize_t = operator.name == "ite"
        if first and is_real(args[0]):
            raise complaints.wrong_sort(self._node().children[1], False, operator.name)
        sort = operator.argument_sort
        real: cython.bint = is_real(args[first]) if sort == "same" else sort == "Real"
        for i in range(first, len(args)):
            if is_real(args[i]) != real:
                raise complaints.wrong_sort(self._node().children[i + 1], real, operator.name)
        return real if first else operator.result_sort == "Real"

    @cython.cfunc
    def _check_head(self, real: cython.bint) -> None:
        """The head of an application is a token, unless it is `(as f Sort)`."""
        head: cython.Py_ssize_t = self.cell - 1
        for _ in range(self.tree.child_count(self.cell) - 1):
            head = self.tree.first(head) - 1
        if self.tree.child_count(head) >= 0:
            self._check_ascription(self.tree.node(head), real)

    @cython.cfunc
    def _check_ascription(self, ascription: Node, real: cython.bint) -> None:
        symbol, sort = ascription.children
        if not self.callers and is_real_sort(sort, self.scopes) != real:
            raise complaints.wrong_sort(symbol, not real)

    @cython.cfunc
    def _apply_in_definition(self, operator: Operator, args: list[Any], real: cython.bint) -> Any:
        """What does not depend on a parameter is built all the same, since a label may name it."""
        if Placeholder in map(type, args):
            return Placeholder(real)
        try:
            return self.operators.apply(operator, args)
        except TermError:
            return Placeholder(real)

    @cython.cfunc
    def _call(self, name: str, macro: Any, args: list[Any]) -> None:
        application = self._node()
        count = len(macro.parameters)
        if len(args) != count:
            raise complaints.wrong_count(application, name, count, count)
        for i, real in enumerate(macro.parameters.values()):
            if is_real(args[i]) != real:
                raise complaints.wrong_sort(application.children[i + 1], real, name)
        self._check_head(macro.is_real)
        call = (macro, tuple([identity(arg) for arg in args]))
        if self.captured is not None and Placeholder in map(type, args):
            self._push(Placeholder(macro.is_real))
        elif call in self.expansions:
            self._push(self.expansions[call])
        else:
            self.callers.append((application, self.last_cell, self.local, call))
            local = macro.captured.copy()
            local.update(zip(macro.parameters, args, strict=True))
            self._enter(macro.body, local)
            self.expanded += self.last_cell - self.cell
            if self.expanded > MAX_EXPANSION:
                raise TermError(f"macro expansion too large: the limit is {MAX_EXPANSION} nodes")

    @cython.cfunc
    def _return(self) -> None:
        application: Node
        application, self.last_cell, self.local, call = self.callers.pop()
        self.tree, self.cell = application.tree, application.index
        self.expansions[call] = self._top()

    @cython.cfunc
    def _bind(self) -> None:
        shadowed: dict[str, Any] = {}
        symbol: cython.Py_ssize_t = self.cell
        for _ in range(self.tree.child_count(self.cell)):
            symbol = self.tree.first(symbol - 1)  # a binding begins with its symbol
            name = self.tree.name(symbol)
            meaning = self._pop()
            if name in THEORY_SYMBOLS or (self.strict and name in shadowed):
                raise complaints.name_taken(self.tree.node(symbol), name, "bound by this let")
            if name not in shadowed:  # of two bindings the later one holds, as in z3 and Yices
                shadowed[name] = self.local.get(name)
                self.local[name] = meaning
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
    def _label(self, annotated: Node) -> None:
        term, *attributes = annotated.children
        for attribute in attributes:
            if attribute.children[0].text != ":named":
                continue
            if not attribute.children[-1].kind.endswith("SYMBOL"):
                raise CommandError(":named needs a symbol", attribute.start)
            if self.local and (self.strict or self.captured is not None):
                self._check_closed(term)
            if type(self._top()) is Placeholder:
                raise CommandError("a named term must be closed and linear", annotated.start)
            self.labels[self.fresh_name(attribute.children[1])] = self._top()

    @cython.cfunc
    def _check_closed(self, term: Node) -> None:
        from smtbfm.interpreter.free_names import free_symbols

        for symbol in free_symbols(term, self.free_symbols):
            meaning = self.local.get(symbol.name)
            if type(meaning) is Placeholder or (self.strict and meaning is not None):
                message = f"a named term must be closed: {excerpt(symbol.text)} is bound outside it"
                raise CommandError(message, symbol.start)

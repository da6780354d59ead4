# cython: boundscheck=False
"""From the tree of a term to its meaning: resolves names, checks sorts and expands macros.

The walk keeps its own stacks. `todo` holds nodes to visit, and steps to take once the nodes above
them have left their meanings on `operands`. An operand is a Term, its wrapper in strict mode, or a
Placeholder; each has `is_real`.
"""

from __future__ import annotations

import cython

from smtbfm.errors import CommandError, excerpt
from smtbfm.interpreter import complaints
from smtbfm.interpreter.operators import EXTRA_SIGNATURES, SIGNATURES, THEORY_SYMBOLS
from smtbfm.interpreter.scopes import Macro, Scopes
from smtbfm.interpreter.sorts import is_real_sort
from smtbfm.syntax.parser import Node
from smtbfm.syntax.spelling import read_symbol
from smtbfm.terms.builder import TermError
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_EXPANSION = 5_000_000  # nodes of macro bodies that one command may visit
SYMBOL_KINDS = frozenset(["SYMBOL", "QUOTED_SYMBOL", "ESCAPED_SYMBOL"])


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
def name_of(symbol: Node) -> str:
    if symbol.kind == "SYMBOL":
        return symbol.text
    if symbol.kind not in SYMBOL_KINDS:
        raise complaints.outside_the_logic(symbol)
    return read_symbol(symbol)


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
    operators: Any
    strict: cython.bint
    constants: dict[str, Any]
    labels = cython.declare(dict, visibility="readonly")
    expansions: dict[Any, Any]
    expanded: cython.Py_ssize_t
    free_symbols: dict[Any, Any]

    todo: list[Any]
    operands: list[Any]
    symbols: dict[str, Any]
    local: dict[str, Any]  # by let, or as parameters; or, in a macro's body, what it captured
    calls: list[Node]  # the applications being expanded, outermost first
    captured: Any  # while a macro is defined, the meaning of each outer name in it; else None
    visited: cython.Py_ssize_t

    def __init__(self, scopes: Scopes, operators: Any, strict: bool) -> None:
        self.scopes = scopes
        self.symbols = scopes.symbols
        self.operators = operators
        self.strict = strict
        self.constants = {"true": operators.operand(TRUE), "false": operators.operand(FALSE)}
        self.labels = {}
        self.expansions = {}
        self.free_symbols = {}

    def end_command(self) -> None:
        self.labels.clear()
        self.expansions.clear()
        self.free_symbols.clear()
        self.expanded = 0

    def operand(self, node: Node) -> Any:
        return self._walk(node, {}, None)

    def formula(self, node: Node) -> Term:
        operand = self._walk(node, {}, None)
        if is_real(operand):
            raise complaints.wrong_sort(node, False)
        return self.operators.term(operand)

    def macro(self, parameters: dict[str, bool], body: Node) -> Macro:
        """Check the names and sorts in the body. Whether it is linear is judged at each use."""
        captured: dict[str, Any] = {}
        local = {name: Placeholder(real) for name, real in parameters.items()}
        result = self._walk(body, local, captured)
        return Macro(parameters, is_real(result), body, self.visited, captured)

    def fresh_name(self, symbol: Node) -> str:
        name = name_of(symbol)
        if name in self.symbols or name in THEORY_SYMBOLS or name in self.labels:
            raise complaints.name_taken(symbol, name)
        return name

    def local_name(self, symbol: Node, siblings: dict[str, Any]) -> str:
        name = name_of(symbol)
        if name in THEORY_SYMBOLS or name in siblings:
            raise complaints.name_taken(symbol, name, "bound in this list")
        return name

    @cython.cfunc
    def _walk(self, root: Node, local: dict[str, Any], captured: Any) -> Any:
        self.todo, self.operands, self.calls = [root], [], []
        self.local, self.captured, self.visited = local, captured, 0
        node: Node = root
        try:
            while self.todo:
                item = self.todo.pop()
                if type(item) is Node:
                    node = item
                    self._visit(node)
                else:
                    node = self.todo.pop()
                    self._take_step(item, node)
            return self.operands.pop()
        except (TermError, CommandError) as error:
            if self.calls:  # offsets in a macro's body belong to another command
                name = excerpt(name_of(self._head(self.calls[0])))
                raise CommandError(
                    f"{error} (in this use of {name})", self.calls[0].start
                ) from None
            if isinstance(error, TermError):
                raise CommandError(str(error), node.start) from None
            raise
        finally:
            self.todo, self.operands, self.calls, self.local = [], [], [], {}

    @cython.cfunc
    def _later(self, step: str, node: Node) -> cython.void:
        self.todo.append(node)
        self.todo.append(step)

    @cython.cfunc
    def _visit(self, node: Node) -> cython.void:
        i: cython.Py_ssize_t
        kind = node.kind
        children = node.children
        self.visited += 1
        if kind == "SYMBOL":
            self.operands.append(self._constant(node, node.text))
        elif kind == "application":
            self._later("apply", node)
            for i in range(len(children) - 1, 0, -1):
                self.todo.append(children[i])
        elif kind == "NUMERAL" or kind == "DECIMAL":
            self.operands.append(self.operators.number(node.text))
        elif kind == "let":
            self._later("bind", node)
            for i in range(len(children) - 2, -1, -1):
                self.todo.append(cython.cast(Node, children[i]).children[1])
        elif kind == "annotated":
            if not self.calls:  # a macro's labels were made when it was defined
                self._later("label", node)
            self.todo.append(children[0])
        elif kind == "ascription":
            self._later("check sort", node)
            self.todo.append(children[0])
        else:
            self.operands.append(self._constant(node, name_of(node)))

    @cython.cfunc
    def _take_step(self, step: str, node: Node) -> cython.void:
        if step == "apply":
            self._apply(node)
        elif step == "bind":
            self._bind(node)
        elif step == "unbind":
            for name, shadowed in cython.cast(dict, self.todo.pop()).items():
                if shadowed is None:
                    del self.local[name]
                else:
                    self.local[name] = shadowed
        elif step == "return":
            self.local, call = self.todo.pop()
            self.expansions[call] = self.operands[-1]
            self.calls.pop()
        elif step == "label":
            self._label(node)
        elif not self.calls:
            real = is_real_sort(node.children[1], self.scopes)
            if real != is_real(self.operands[-1]):
                raise complaints.wrong_sort(node.children[0], real)

    @cython.cfunc
    def _lookup(self, name: str) -> Any:
        meaning = self.local.get(name)
        if meaning is not None or self.calls:
            return meaning
        meaning = self.symbols.get(name)
        if meaning is None:
            meaning = self.labels.get(name)
        if meaning is not None and self.captured is not None:
            self.captured[name] = meaning
        return meaning

    @cython.cfunc
    def _constant(self, node: Node, name: str) -> Any:
        meaning = self._lookup(name)
        if type(meaning) is Term:
            return meaning
        if meaning is None:
            meaning = self.constants.get(name)
        if meaning is None and not self.strict and is_negative_number(name):
            return self.operators.number(name)
        if meaning is None and name not in SIGNATURES:
            raise complaints.unknown_symbol(node, name, self.local, self.symbols)
        if meaning is None or type(meaning) is Macro:
            raise CommandError(f"{excerpt(name)} needs arguments", node.start)
        return meaning

    @cython.cfunc
    def _head(self, application: Node) -> Node:
        head: Node = application.children[0]
        return head.children[0] if head.kind == "ascription" else head

    @cython.cfunc
    def _pop_operands(self, count: cython.Py_ssize_t) -> list[Any]:
        first: cython.Py_ssize_t = len(self.operands) - count
        popped = self.operands[first:]
        del self.operands[first:]
        return popped

    @cython.cfunc
    def _apply(self, node: Node) -> cython.void:
        head: Node = self._head(node)
        name = name_of(head)
        args = self._pop_operands(len(node.children) - 1)
        if head is not node.children[0]:
            self._later("check sort", node.children[0])
        signature = SIGNATURES.get(name)
        if signature is None:
            meaning = self._lookup(name)
            if type(meaning) is Macro:
                self._call(node, name, meaning, args)
                return
            if meaning is not None or name in self.constants:
                raise CommandError(f"{excerpt(name)} takes no arguments", head.start)
            signature = EXTRA_SIGNATURES.get(name)
            if signature is None or self.strict:
                raise complaints.unknown_symbol(head, name, self.local, self.symbols)
        real: cython.bint = self._check_sorts(node, name, signature, args)
        if self.captured is None:
            self.operands.append(self.operators.apply(name, args))
        else:
            self.operands.append(self._apply_in_definition(name, args, real))

    @cython.cfunc
    def _check_sorts(
        self, node: Node, name: str, signature: tuple[int, int, str, str], args: list[Any]
    ) -> cython.bint:
        """Return whether the result is Real."""
        i: cython.Py_ssize_t
        least: cython.Py_ssize_t = signature[0]
        most: cython.Py_ssize_t = signature[1]
        sort: str = signature[2]
        result: str = signature[3]
        if not least <= len(args) <= most:
            raise complaints.wrong_count(node, name, least, most)
        first: cython.Py_ssize_t = name == "ite"
        if first and is_real(args[0]):
            raise complaints.wrong_sort(node.children[1], False, name)
        real: cython.bint = is_real(args[first]) if sort == "same" else sort == "Real"
        for i in range(first, len(args)):
            if is_real(args[i]) != real:
                raise complaints.wrong_sort(node.children[i + 1], real, name)
        return real if result == "same" else result == "Real"

    @cython.cfunc
    def _apply_in_definition(self, name: str, args: list[Any], real: cython.bint) -> Any:
        """What does not depend on a parameter is built all the same, since a label may name it."""
        if Placeholder in map(type, args):
            return Placeholder(real)
        try:
            return self.operators.apply(name, args)
        except TermError:
            return Placeholder(real)

    @cython.cfunc
    def _call(self, node: Node, name: str, macro: Any, args: list[Any]) -> cython.void:
        count = len(macro.parameters)
        if len(args) != count:
            raise complaints.wrong_count(node, name, count, count)
        for i, real in enumerate(macro.parameters.values()):
            if is_real(args[i]) != real:
                raise complaints.wrong_sort(node.children[i + 1], real, name)
        if Placeholder in map(type, args):
            self.operands.append(Placeholder(macro.is_real))
            return
        call = (macro, tuple([identity(arg) for arg in args]))
        if call in self.expansions:
            self.operands.append(self.expansions[call])
            return
        self.expanded += macro.size
        if self.expanded > MAX_EXPANSION:
            message = f"macro expansion too large: the limit is {MAX_EXPANSION} terms"
            raise CommandError(message, node.start)
        self.todo.append((self.local, call))
        self._later("return", node)
        self.todo.append(macro.body)
        self.calls.append(node)
        self.local = macro.captured.copy()
        self.local.update(zip(macro.parameters, args, strict=True))

    @cython.cfunc
    def _bind(self, node: Node) -> cython.void:
        i: cython.Py_ssize_t
        count: cython.Py_ssize_t = len(node.children) - 1
        meanings = self._pop_operands(count)
        shadowed: dict[str, Any] = {}
        for i in range(count):
            symbol: Node = cython.cast(Node, node.children[i]).children[0]
            name = name_of(symbol)
            if name in THEORY_SYMBOLS or name in shadowed:
                raise complaints.name_taken(symbol, name, "bound by this let")
            shadowed[name] = self.local.get(name)
            self.local[name] = meanings[i]
        self.todo.append(shadowed)
        self._later("unbind", node)
        self.todo.append(node.children[count])

    @cython.cfunc
    def _label(self, node: Node) -> cython.void:
        attribute: Node
        for attribute in node.children[1:]:
            if attribute.children[0].text != ":named":
                continue
            if attribute.children[-1].kind not in SYMBOL_KINDS:
                raise CommandError(":named needs a symbol", attribute.start)
            if self.local and (self.strict or self.captured is not None):
                self._check_closed(node.children[0])
            if type(self.operands[-1]) is Placeholder:
                raise CommandError("a named term must be closed and linear", node.start)
            self.labels[self.fresh_name(attribute.children[1])] = self.operands[-1]

    @cython.cfunc
    def _check_closed(self, term: Node) -> cython.void:
        from smtbfm.interpreter.free_names import free_symbols

        for symbol in free_symbols(term, self.free_symbols):
            meaning = self.local.get(name_of(symbol))
            if type(meaning) is Placeholder or (self.strict and meaning is not None):
                message = (
                    f"a named term must be closed, but {excerpt(symbol.text)} is bound outside"
                )
                raise CommandError(message, symbol.start)

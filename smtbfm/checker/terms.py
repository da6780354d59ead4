"""Terms as they were written, with `let` expanded and nothing else identified.

Invariant: every Term is well sorted, and two that are the same tree are the same object.
"""

from __future__ import annotations

from smtbfm.checker.numbers import divide, read_number
from smtbfm.checker.reader import Fault
from smtbfm.checker.sorts import ABSTRACT, INT, REAL, require, result_sort
from smtbfm.support.errors import MAX_EXCERPT, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Symbol:
    """A declared or defined function, or a parameter. One name may be given to several."""

    def __init__(self, name: str, domain: tuple[str, ...], sort: str) -> None:
        self.name = name
        self.domain = domain
        self.sort = sort
        self.parameters: tuple[Term, ...] = ()
        self.body: Term | None = None  # of a definition or a label


class Term:
    """`head` is an operator, with its indices in `detail`, or one of these, with the detail shown.

    "symbol": the Symbol.  "number", "abstract": the spelling.  "!": the attributes.
    """

    __slots__ = ("args", "constant", "detail", "difference", "head", "minus", "plus", "sort")

    def __init__(self, head: str, detail: Any, args: tuple[Term, ...], sort: str, id: int) -> None:
        self.head = head
        self.detail = detail
        self.args = args
        self.sort = sort
        self.plus = id  # the literal +t
        self.minus = -id  # the literal -t
        self.constant: Any = None  # its value, if the rules of arithmetic read it as a number
        self.difference: Any = None  # of a relation's sides, once `farkas` has needed it


class Terms:
    def __init__(self) -> None:
        self.table: dict[tuple[object, ...], Term] = {}
        self.result_sorts: dict[tuple[object, ...], str] = {}

    def make(self, head: str, args: tuple[Term, ...], detail: Any = None) -> Term:
        key = (head, detail, args)
        term = self.table.get(key)
        if term is None:
            term = Term(head, detail, args, self.sort_of(head, args, detail), len(self.table) + 1)
            term.constant = constant_value(term)
            self.table[key] = term
        return term

    def sort_of(self, head: str, args: tuple[Term, ...], detail: Any) -> str:
        if head == "number":
            return REAL if "." in detail else INT
        if head == "abstract":
            return ABSTRACT
        sorts = tuple([arg.sort for arg in args])
        if head == "!":
            return sorts[0]
        if head == "symbol":
            if len(sorts) != len(detail.domain):
                raise Fault(f"{excerpt(detail.name)} cannot take {len(sorts)} arguments")
            for sort, wanted in zip(sorts, detail.domain, strict=True):
                require(sort, wanted, detail.name)
            return detail.sort
        if (head, sorts) not in self.result_sorts:
            self.result_sorts[head, sorts] = result_sort(head, sorts)
        return self.result_sorts[head, sorts]

    def number(self, spelling: str) -> Term:
        return self.make("number", (), spelling)

    def equal(self, left: Term, right: Term) -> Term:
        return self.make("=", (left, right))

    def substitute(self, root: Term, images: dict[Term, Term]) -> Term:
        """Terms have no binders, so nothing can be captured. `images` gains each subterm."""
        stack = [root]
        while stack:
            term = stack.pop()
            if term in images:
                continue
            missing = [arg for arg in term.args if arg not in images]
            if missing:
                stack += [term, *missing]
            else:
                args = tuple([images[arg] for arg in term.args])
                images[term] = self.make(term.head, args, term.detail)
        return images[root]

    def of_literal(self, literal: int) -> Term:
        """Slow, as only a message needs it."""
        return list(self.table.values())[abs(literal) - 1]


def constant_value(term: Term) -> Any:
    """The value of `d`, `(- d)`, `(/ m n)` or `(/ (- m) n)`, with m and n whole and n > 0."""
    if term.head == "number":
        return read_number(term.detail)
    if term.head == "-" and len(term.args) == 1 and term.args[0].head == "number":
        return -term.args[0].constant
    if term.head == "/" and len(term.args) == 2:
        top, bottom = term.args
        if top.head == "/" or top.constant is None or bottom.head != "number":
            return None
        if top.constant.denominator == bottom.constant.denominator == 1 and bottom.constant > 0:
            return divide(top.constant, bottom.constant)
    return None


def show(root: Term) -> str:
    """The beginning of a term, for a message."""
    text = ""
    stack: list[Any] = [root]
    while stack and len(text) <= MAX_EXCERPT:
        item = stack.pop()
        if isinstance(item, str):
            text += item
            continue
        name = item.detail if item.head in ("number", "abstract") else item.head
        name = item.detail.name if item.head == "symbol" else name
        text += f" ({name}" if item.args else f" {name}"
        if item.args:
            stack += [f" {item.detail})" if item.head == "!" else ")", *reversed(item.args)]
    return excerpt(text[1:] + "..." * bool(stack))

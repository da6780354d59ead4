"""Reads the sorts, terms and definitions of one expression, in a scope of names."""

from __future__ import annotations

import re

from smtbfm.checker.numbers import SHORT_DIGITS, read_integer
from smtbfm.checker.reader import CLOSE, OPEN, Fault
from smtbfm.checker.sorts import BOOL, INDEXED, INT, OPERATORS, REAL, STANDARD, require
from smtbfm.checker.terms import Symbol, Term
from smtbfm.support.errors import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.checker.reader import Expression, Word
    from smtbfm.checker.terms import Terms

    Template = tuple[str | int, ...]  # the words of a sort; a number stands for a parameter

NEGATIVE_NUMBER = re.compile(r"-(0|[1-9][0-9]*)(\.[0-9]*)?")
MAX_SORT_WORDS = 1000


class Scope:
    """The names in force. Each table keeps them in the order of their making."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.symbols: dict[str, Symbol] = {}
        self.sorts: dict[str, tuple[int, Template]] = {BOOL: (0, (BOOL,)), REAL: (0, (REAL,))}

    def add_symbol(self, symbol: Symbol) -> None:
        if symbol.name in self.symbols or symbol.name in STANDARD:
            raise Fault(f"{excerpt(symbol.name)} already has a meaning")
        self.symbols[symbol.name] = symbol

    def add_sort(self, name: str, arity: int, template: Template) -> None:
        if name in self.sorts:
            raise Fault(f"the sort {excerpt(name)} already has a meaning")
        self.sorts[name] = arity, template


class Frame:
    """A list that is open: an application, an annotation, a let's bindings or its body."""

    def __init__(self, head: str, detail: Any) -> None:
        self.head = head
        self.detail = detail
        self.parts: list[Any] = []


class Parser:
    """`role` is "script", where `:named` makes a name, "model", which has abstract values, or
    "proof"."""

    def __init__(self, source: Expression, scope: Scope, role: str) -> None:
        self.source = source
        self.scope = scope
        self.terms = scope.terms
        self.role = role

    def numeral(self) -> int:
        return read_integer(self.source.take("numeral").text)

    def formula(self) -> Term:
        term = self.term()
        require(term.sort, BOOL, "a formula")
        return term

    def term(self) -> Term:
        stack: list[Frame] = []
        while True:
            word = self.source.next()
            term = self.begin(stack) if word is OPEN else self.leaf(word)
            while term is not None:
                if not stack:
                    return term
                term = self.add_part(stack, term)

    def leaf(self, word: Word) -> Term:
        if isinstance(word.meaning, Term):
            return word.meaning
        head, detail = self.head_of(word)
        return self.terms.make(head, (), detail)

    def head_of(self, word: Word) -> tuple[str, Any]:
        """The head and the detail of the terms that begin with a word."""
        name = word.text
        if word.kind in ("numeral", "decimal"):
            return "number", name
        if word.kind != "symbol":
            raise Fault(f"cannot read a term with {excerpt(name)} here")
        meaning = self.scope.symbols.get(name) if word.meaning is None else word.meaning
        if isinstance(meaning, Symbol):
            return "symbol", meaning
        if meaning is not None:
            raise Fault(f"{excerpt(name)} is bound to something else here")
        if name in OPERATORS and name not in INDEXED:
            return name, None
        if NEGATIVE_NUMBER.fullmatch(name):
            return "number", name
        if self.role == "model" and (name.lstrip("|").startswith("@") or "!val!" in name):
            return "abstract", name
        raise Fault(f"unknown symbol {excerpt(name)}")

    def begin(self, stack: list[Frame]) -> Term | None:
        """After `(`: open a frame, or return a term that has no parts."""
        source = self.source
        word = source.next()
        if word.text == "as":
            term = self.leaf(source.next())
            require(term.sort, self.sort(), "as")
            source.expect(CLOSE)
            return term
        if word.text == "let":
            source.expect(OPEN)
            source.expect(OPEN)
            stack.append(Frame("bindings", [source.take("symbol")]))
        elif word.text == "!":
            stack.append(Frame("!", None))
        else:
            head, detail = self.compound_head() if word is OPEN else self.head_of(word)
            if head in ("number", "abstract"):
                raise Fault(f"{excerpt(word.text)} takes no arguments")
            if head in ("and", "or") and source.accept(CLOSE):
                return self.terms.make(head, ())
            stack.append(Frame(head, detail))
        return None

    def compound_head(self) -> tuple[str, Any]:
        source = self.source
        form, word = source.next().text, source.take("symbol")
        if form == "as":
            head, symbol = self.head_of(word)
            if head == "symbol" and symbol.sort == self.sort() and source.accept(CLOSE):
                return head, symbol
        elif form == "_" and word.text in INDEXED:
            return word.text, tuple([self.index(each) for each in source.rest_of_list()])
        raise Fault(f"cannot read this use of {excerpt(word.text)}")

    def index(self, word: Word) -> int:
        if len(word.text) > SHORT_DIGITS or not re.fullmatch("-?[0-9]+", word.text):
            raise Fault(f"{excerpt(word.text)} is not an index")
        return int(word.text)

    def add_part(self, stack: list[Frame], term: Term) -> Term | None:
        """Give a term to the innermost frame. If that completes it, return the whole."""
        source, frame = self.source, stack[-1]
        if frame.head == "!":
            stack.pop()
            return self.annotate(term)
        if frame.head == "body":
            source.expect(CLOSE)
            unbind(frame.parts)
            stack.pop()
            return term
        frame.parts.append(term)
        if frame.head == "bindings":
            source.expect(CLOSE)
            if source.accept(CLOSE):  # only now do the names take effect, all at once
                frame.head, frame.parts = "body", bind(frame.detail, frame.parts)
            else:
                source.expect(OPEN)
                frame.detail.append(source.take("symbol"))
        elif source.accept(CLOSE):
            stack.pop()
            return self.terms.make(frame.head, tuple(frame.parts), frame.detail)
        return None

    def annotate(self, term: Term) -> Term:
        words, depth = self.attributes(), 0
        for position, word in enumerate(words):
            depth += (word is OPEN) - (word is CLOSE)
            if word.text == ":named" and not depth and self.role == "script":
                if position + 1 == len(words) or words[position + 1].kind != "symbol":
                    raise Fault(":named needs a symbol")
                label = Symbol(words[position + 1].text, (), term.sort)
                label.body = term
                self.scope.add_symbol(label)
        return self.terms.make("!", (term,), " ".join([word.text for word in words]))

    def attributes(self) -> list[Word]:
        return [self.source.take("keyword"), *self.source.rest_of_list()]

    def definition(self, name: str, has_parameters: bool = True) -> Symbol:
        """What follows the name in `define-fun`. In a proof there is no result sort."""
        source, words, parameters = self.source, [], []
        if has_parameters:
            source.expect(OPEN)
            while not source.accept(CLOSE):
                source.expect(OPEN)
                words.append(source.take("symbol"))
                parameter = Symbol(words[-1].text, (), self.sort())
                parameters.append(self.terms.make("symbol", (), parameter))
                source.expect(CLOSE)
        sort = None if self.role == "proof" else self.sort()
        hidden = bind(words, parameters)
        body = self.term()
        unbind(hidden)
        symbol = Symbol(name, tuple([each.sort for each in parameters]), sort or body.sort)
        require(body.sort, symbol.sort, name)
        symbol.parameters, symbol.body = tuple(parameters), body
        return symbol

    def sort(self) -> str:
        return " ".join([str(word) for word in self.sort_template([])])

    def sort_template(self, parameters: list[str]) -> Template:
        stack: list[tuple[str, list[Template]]] = [("", [])]
        while len(stack) > 1 or not stack[0][1]:
            if self.source.accept(OPEN):
                stack.append((self.source.take("symbol").text, []))
                continue
            is_complete = len(stack) > 1 and self.source.accept(CLOSE)
            name, args = stack.pop() if is_complete else (self.source.take("symbol").text, [])
            if name in parameters and not args:
                stack[-1][1].append((parameters.index(name),))
            else:
                stack[-1][1].append(self.instance(name, args))
        return stack[0][1][0]

    def instance(self, name: str, args: list[Template]) -> Template:
        arity, template = self.scope.sorts.get(name, (0 if name == INT else -1, (INT,)))
        if arity != len(args):
            raise Fault(f"no sort {excerpt(name)} takes {len(args)} arguments")
        words: list[str | int] = []
        for word in template:
            words += args[word] if isinstance(word, int) else [word]
            if len(words) > MAX_SORT_WORDS:
                raise Fault(f"a sort has more than {MAX_SORT_WORDS} words")
        return tuple(words)


def bind(words: list[Word], meanings: list[Any]) -> list[Any]:
    """Give the words their meanings, and return what `unbind` needs to restore the former ones."""
    hidden = [(word, word.meaning) for word in words]
    for position, word in enumerate(words):
        word.meaning = meanings[position]
    return hidden


def unbind(hidden: list[Any]) -> None:
    for word, meaning in reversed(hidden):
        word.meaning = meaning

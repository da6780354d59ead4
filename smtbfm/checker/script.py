"""What a script has declared and asserted so far, by the checker's own reading of its commands."""

from __future__ import annotations

from collections import Counter

from smtbfm.checker.parser import MAX_SORT_WORDS, Parser, Scope
from smtbfm.checker.reader import CLOSE, OPEN, Fault
from smtbfm.checker.sorts import INT
from smtbfm.checker.terms import Symbol, Terms
from smtbfm.support.errors import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.checker.reader import Expression
    from smtbfm.checker.terms import Term

CHECKS = ("check-sat", "check-sat-assuming", "check-sat-using")
# These neither assert anything nor name anything.
INERT = ("set-logic", "set-info", "minimize", "maximize", "assert-soft", "model-add", "model-del")


class Script:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.scope = Scope(Terms())
        self.assertions: list[Term | None] = []  # None for one that could not be read
        self.counts: Counter[Term | None] = Counter()  # of those
        self.options: dict[str, str] = {}
        self.depth = 0
        self.marks = [self.mark()]  # the state at the start, and before each `push` in force

    def mark(self) -> tuple[int, int, int, int]:
        return self.depth, len(self.assertions), len(self.scope.symbols), len(self.scope.sorts)

    def restore(self, mark: tuple[int, int, int, int], keep_names: bool) -> None:
        self.depth, assertions, symbols, sorts = mark
        while len(self.assertions) > assertions:
            self.counts[self.assertions.pop()] -= 1
        while not keep_names and len(self.scope.symbols) > symbols:
            self.scope.symbols.popitem()
        while not keep_names and len(self.scope.sorts) > sorts:
            self.scope.sorts.popitem()

    def add(self, assertion: Term | None) -> None:
        self.assertions.append(assertion)
        self.counts[assertion] += 1

    def is_on(self, option: str) -> bool:
        return self.options.get(option) == "true"

    def is_muted(self) -> bool:
        """Library files discard responses this way."""
        return self.options.get(":regular-output-channel") == '"/dev/null"'

    def run(self, command: Expression) -> list[Term]:
        """Return the assumptions, if it is a check. A command that raises Fault changes nothing."""
        before = self.mark()
        parser = Parser(command, self.scope, "script")
        try:
            command.expect(OPEN)
            name = command.take("symbol").text
            if name in CHECKS:
                return self.assumptions(name, parser)
            if name in ("push", "pop", "reset", "reset-assertions"):
                self.move(name, parser)
            elif name == "set-option":
                option = command.take("keyword").text
                self.options[option] = command.next().text
            elif name not in INERT:
                self.extend(name, parser)
                command.expect(CLOSE)
        except Fault:
            self.restore(before, keep_names=False)
            raise
        return []

    def assumptions(self, name: str, parser: Parser) -> list[Term]:
        source, formulas = parser.source, []
        if name == "check-sat-assuming":
            source.expect(OPEN)
        while name != "check-sat-using" and not source.accept(CLOSE):
            formulas.append(parser.formula())
        if name == "check-sat-assuming":
            source.expect(CLOSE)
        return formulas

    def move(self, name: str, parser: Parser) -> None:
        has_count = name in ("push", "pop") and parser.source.peek() is not CLOSE
        count = parser.numeral() if has_count else 1
        parser.source.expect(CLOSE)
        keep_names = self.is_on(":global-declarations") or self.is_on(":global-decls")
        if name == "reset":
            self.reset()
        elif name == "reset-assertions":
            del self.marks[1:]
            self.restore(self.marks[0], keep_names)
        elif name == "push" and count:
            self.marks.append(self.mark())
            self.depth += count
        elif name == "pop" and count:
            if count > self.depth:
                raise Fault("pop goes below the first level")
            depth = self.depth - count
            while self.depth > depth:
                self.restore(self.marks.pop(), keep_names)
            if self.depth < depth:  # it took only some of the levels of one push
                self.marks.append(self.mark())
                self.depth = depth

    def extend(self, name: str, parser: Parser) -> None:
        source, scope = parser.source, self.scope
        if name == "assert":
            self.add(parser.formula())
        elif name in ("declare-const", "declare-fun"):
            symbol, domain = source.take("symbol").text, []
            if name == "declare-fun":
                source.expect(OPEN)
                while not source.accept(CLOSE):
                    domain.append(parser.sort())
            scope.add_symbol(Symbol(symbol, tuple(domain), parser.sort()))
        elif name in ("define-const", "define-fun"):
            scope.add_symbol(parser.definition(source.take("symbol").text, name == "define-fun"))
        elif name == "declare-sort":
            sort = source.take("symbol").text
            arity = 0 if source.peek() is CLOSE else min(parser.numeral(), MAX_SORT_WORDS)
            spelling = f"|{sort}|" if sort == INT else sort  # unlike the built-in sort
            scope.add_sort(sort, arity, (spelling, *range(arity)))
        elif name == "define-sort":
            sort, parameters = source.take("symbol").text, []
            source.expect(OPEN)
            while not source.accept(CLOSE):
                parameters.append(source.take("symbol").text)
            scope.add_sort(sort, len(parameters), parser.sort_template(parameters))
        else:
            raise Fault(f"the checker does not know the command {excerpt(name)}")

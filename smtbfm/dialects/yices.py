"""Speaks as `yices-smt2` does."""

from __future__ import annotations

from smtbfm.dialects.peer import Peer, pop_value
from smtbfm.interpreter.dialect import Unsupported
from smtbfm.interpreter.notation import write_whole
from smtbfm.syntax.spelling import read_string, write_list
from smtbfm.terms.values import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.notation import Interpretation
    from smtbfm.numbers.rational import Rational
    from smtbfm.support.options import Options
    from smtbfm.terms.sort import Sort
    from smtbfm.terms.term import Term
    from smtbfm.terms.values import Element

SHORT_FLAGS = {"-v": "--verbosity", "-t": "--timeout", "-s": "--stats", "-n": "--nthreads"}
TUNING_SWITCHES = "bvconst-in-decimal ematch mcsat mcsat-nra-bound mcsat-nra-mgcd mcsat-nra-nlsat"
TUNING_WITH_VALUES = ("delegate", "nthreads", "ematch-", "mbqi-", "mcsat-nra-bound-", "mcsat-bv-")
TYPES = {"Bool": "bool", "Int": "int", "Real": "real"}


class Yices(Peer):
    name = "yices"
    version = "2.6.5"
    banner = "Yices {}\n{}"  # Why3 wants nothing after the number
    tuning = frozenset(["yices"])  # as in `:yices-branching`
    between_values = "\n "

    def __init__(self) -> None:
        super().__init__()
        self.has_standard_models = False
        self.element_numbers: dict[Element, int] = {}  # it numbers those of all sorts together

    def read_flag(self, options: Options, flag: str, unread: list[str]) -> bool:
        flag = SHORT_FLAGS.get(flag, flag)
        if not flag.startswith("--"):
            return False
        name, has_value, text = flag[2:].partition("=")
        if name in ("timeout", "verbosity"):
            self.set_by_flag(options, name, text if has_value else pop_value(unread))
        elif name == "stats":
            options.stats = True
        elif name == "interactive":
            options.print_success = True
        elif name == "smt2-model-format":
            self.has_standard_models = True
        elif name in ("dimacs", "mcsat-help", "ef-help"):
            raise Unsupported(name)
        elif name.startswith(TUNING_WITH_VALUES):
            if not has_value:
                pop_value(unread)
        else:
            return name in TUNING_SWITCHES.split()
        return True

    def write_echo(self, literal: str) -> str:
        return read_string(literal)

    def write_real(self, value: Rational) -> str:
        if value.denominator == 1 and not self.has_standard_models:
            return write_whole(value.numerator)
        return super().write_real(value)

    def write_element(self, element: Element) -> str:
        name = f"@const_{self.element_numbers.setdefault(element, len(self.element_numbers))}"
        return f"(as {name} {element.sort.name})" if self.has_standard_models else name

    def write_model(self, model: Interpretation) -> str:
        if self.has_standard_models:
            return f"(model\n{self.write_definitions(model)})"
        return "\n".join(
            self.write_function(term, value)
            if type(value) is Table
            else f"(= {self.symbol(term.name)} {self.write_value(value, term.sort)})"
            for term, value in model
        )

    def write_function(self, function: Term, table: Table) -> str:
        name, sort = self.symbol(function.name), function.sort
        signature = write_list(["->", *map(write_type, (*function.domain, sort))])
        lines = [f"(function {name}", f"(type {signature})"]
        for arguments, result in table.entries.items():
            point = write_list([name, *map(self.write_value, arguments, function.domain)])
            lines.append(f"(= {point} {self.write_value(result, sort)})")
        return "\n ".join([*lines, f"(default {self.write_value(table.default, sort)}))"])


def write_type(sort: Sort) -> str:
    return TYPES.get(sort.name, sort.name)


DIALECT = Yices

"""The script's terms as they were written, and what the solver folds each into, its *meaning*.

A command is read again only if the proof needs it.
"""

from __future__ import annotations

from smtbfm.proofs import products, spellings
from smtbfm.proofs.errors import Gap, NoProof
from smtbfm.proofs.reading import Reader
from smtbfm.support.errors import excerpt
from smtbfm.terms.sort import INT
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.proofs.rules import Rules
    from smtbfm.proofs.script import Script
    from smtbfm.proofs.steps import Expression, Step
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.builder import Terms

RELATIONS = frozenset(["=", "<", "<=", ">", ">="])
OPERATORS = RELATIONS | {"not", "and", "or", "=>", "xor", "ite", "distinct", "+", "-", "*", "/"}
ROUNDING = ("div", "mod", "to_int", "is_int", "(_ divisible")
NEEDS_INTEGERS = "the refutation needs integrality, and proofs do not cover that"
# A checker may take these for keywords, unless they have bars.
RULE_WORDS = """choose assume res let-proof refine-fun oracle false- true+ not+ not- or+ or- and+
    and- =>+ =>- =+1 =+2 =-1 =-2 xor+ xor- forall+ forall- exists+ exists- =+ =- distinct+ distinct-
    ite1 ite2 refl symm trans cong expand del! trichotomy total total-int farkas mulpos /def poly+
    poly* div-low div-high mod-def selectstore1 selectstore2 extdiff const"""
RULE_NAMES = frozenset(RULE_WORDS.split())
MAX_SPLITS = 20_000  # each ite that is added to a factor doubles them


def not_covered(what: str) -> NoProof:
    return NoProof(f"proofs do not cover {what}")


class Written:
    def __init__(
        self, rules: Rules, terms: Terms, script: Script, poll: Callable[[], None]
    ) -> None:
        self.rules, self.terms, self.script, self.poll = rules, terms, script, poll
        self.reader = Reader(rules.make, self.symbol, poll)
        self.spellings: dict[str, str] = {}
        self.names: dict[str, str] = {}  # the inverse
        self.bodies: dict[Expression, Expression | None] = {}
        self.splits: dict[Expression, tuple[Step, Expression]] = {}
        self.turns = 0

    def symbol(self, name: str) -> str:
        spelling = self.spellings.get(name)
        if spelling is None:
            spelling = f"|{name}|" if name in RULE_NAMES else self.script.symbol(name)
            self.spellings[name], self.names[spelling] = spelling, name
        return spelling

    def read(self, term: Node) -> Expression:
        return self.reader.read(term, {})

    def meaning(self, root: Expression) -> Term:
        """This also sets `height` and `parents` below the root."""
        stack = [root] if root.meaning is None else []
        while stack:
            expression = stack[-1]
            if expression.meaning is not None:
                stack.pop()
                continue
            body = self.body(expression)
            parts = expression.args if body is None else (body,)
            waiting = len(stack)
            for part in reversed(parts):
                if part.meaning is None:
                    stack.append(part)
            if len(stack) == waiting and (body or not self._split(expression)):
                for part in parts:
                    part.parents += 1
                    if part.height >= expression.height:
                        expression.height = part.height + 1
                expression.meaning = self._fold(expression) if body is None else body.meaning
                self.turns += 1
                if self.turns % 1024 == 0:
                    self.poll()
        meaning: Term = root.meaning
        return meaning

    def body(self, expression: Expression) -> Expression | None:
        """What an annotated term, a label, a definition or a spelling of z3's stands for."""
        op = expression.op
        if op in OPERATORS:
            return self.bodies.get(expression) if self.splits else None
        if op == "!":
            return expression.args[0]
        if expression not in self.bodies:
            name = self.names.get(op, op)
            if name in self.script.defined:
                self.bodies[expression] = self._read_definition(name, expression.args)
            elif name in self.script.declared or not expression.args:
                return None
            else:
                self.bodies[expression] = spellings.standard(self, expression)
        return self.bodies[expression]

    def is_number(self, expression: Expression) -> bool:
        """Whether it is a numeral or a decimal. z3 allows those a sign."""
        op = expression.op
        if op[0] != "-":
            return "0" <= op[0] <= "9"
        return op != "-" and op not in self.script.declared and op not in self.script.defined

    def is_constant(self, expression: Expression) -> bool:
        """Whether it folds into a number."""
        folded = self.terms.expand(self.meaning(expression))
        return folded.kind == "sum" and not folded.args

    def unfold(self, expression: Expression) -> tuple[Step, Expression] | None:
        """If `expand` or `del!` leads to a plainer term, that step and that term."""
        rules = self.rules
        op, args = expression.op, expression.args
        plainer = self.body(expression)
        if plainer is not None:
            if expression in self.splits:
                return self.splits[expression]
        elif len(args) > 2 and op in RELATIONS:
            links = [rules.make(op, (args[i - 1], args[i])) for i in range(1, len(args))]
            plainer = rules.make("and", tuple(links))
        elif len(args) > 2 and op in ("-", "/", "xor"):
            plainer = args[0]
            for arg in args[1:]:
                plainer = rules.make(op, (plainer, arg))
        elif op == ">" or op == ">=":
            plainer = rules.make("<" + op[1:], (args[1], args[0]))
            plainer.meaning = plainer.meaning or expression.meaning
        elif op == "-":
            negated = rules.make("*", (rules.number(-1, 1), args[-1]))
            plainer = negated if len(args) == 1 else rules.make("+", (args[0], negated))
        else:
            return None
        rule = "del!" if op == "!" else "expand"
        return rules.equation((rule, expression), expression, plainer), plainer

    def _split(self, expression: Expression) -> bool:
        """Give it a body, if it is linear only in each case."""
        if expression.op != "*" and expression.op != "/":
            return False
        if split := products.split(self, expression):
            if len(self.splits) == MAX_SPLITS:
                raise not_covered(f"products with more than {MAX_SPLITS} cases")
            self.splits[expression], self.bodies[expression] = split, split[1]
        return split is not None

    def _fold(self, expression: Expression) -> Term:
        op, args = expression.op, [arg.meaning for arg in expression.args]
        for arg in args:
            if arg.sort is INT and (arg.args or arg.kind != "sum"):
                raise Gap("folding may round an Int")
        if op in OPERATORS:
            return self.script.apply(op, args)
        if op == "true" or op == "false":
            return TRUE if op == "true" else FALSE
        if self.is_number(expression):
            return self.script.number(op)
        declared = self.script.declared.get(self.names.get(op, op))
        if declared is None:
            raise NoProof(NEEDS_INTEGERS) if op.startswith(ROUNDING) else not_covered(excerpt(op))
        return self.terms.apply(declared, args) if args else declared

    def _read_definition(self, name: str, args: tuple[Expression, ...]) -> Expression:
        command = self.script.defined[name]
        parts, labelled = command.children, self.reader.labelled
        if command.kind in ("define_fun", "define_const", "model_add") and parts[0].name == name:
            parameters = [parameter.children[0].name for parameter in parts[1].children if args]
            return self.reader.read(parts[-1], dict(zip(parameters, args, strict=True)))
        if name not in labelled:
            self.read(command)
        return labelled[name]

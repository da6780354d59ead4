"""What z3's spellings abbreviate. RESOLUTE has none of them; smtbfm-check lets `expand` open them.

Each result here must be the very term that `checker/expansion.py` makes.
"""

from __future__ import annotations

from smtbfm.numbers.digits import read_integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.proofs.steps import Expression
    from smtbfm.proofs.written import Written

SYNONYMS = {"implies": "=>", "iff": "=", "if": "ite", "pow": "^"}
EXTREMES = {"min": "<=", "max": ">="}
COMPARISONS = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
MAX_EXPONENT = 100_000


def standard(written: Written, term: Expression) -> Expression | None:
    op, args = term.op, term.args
    make, number = written.rules.make, written.rules.number
    if op in SYNONYMS:
        return make(SYNONYMS[op], args)
    if op == "to_real":
        return args[0]
    if op == "abs":
        return make("ite", (make("<", (args[0], number(0, 1))), make("-", args), args[0]))
    if op in EXTREMES:
        best = args[0]
        for arg in args[1:]:
            best = make("ite", (make(EXTREMES[op], (best, arg)), best, arg))
        return best
    if op == "^" or op == "**":
        is_negation = args[1].op == "-" and len(args[1].args) == 1
        if not written.is_number(args[1].args[0] if is_negation else args[1]):
            return None
        exponent = written.meaning(args[1])
        if exponent.den != 1 or not 0 < abs(exponent.constant) <= MAX_EXPONENT:
            return None
        power = make("*", (number(1, 1), *[args[0]] * abs(exponent.constant)))
        return power if exponent.constant > 0 else make("/", (number(1, 1), power))
    name, *indices = op.removeprefix("(_ ").removesuffix(")").split()
    if name not in COMPARISONS:
        return None
    indices += ["1"] * (1 + len(args) - len(indices))
    bound, *weights = [number(read_integer(index), 1) for index in indices]
    counts = [make("ite", (*pair, number(0, 1))) for pair in zip(args, weights, strict=True)]
    return make(COMPARISONS[name], (make("+", (number(0, 1), *counts)), bound))

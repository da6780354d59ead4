"""Writes a term as SMT-LIB that a person can read, and that strict solvers accept.

An atom has positive coefficients on both sides: `(< x z)`, `(<= (+ x y) 3.0)`. What occurs twice is
named by a `let`, unless it is a short atom or sum, so the text grows as the DAG does.
"""

from __future__ import annotations

from itertools import count
from math import gcd

from smtbfm.numbers.digits import write_integer
from smtbfm.terms.sort import BOOL, INT, NUMERAL, REAL, Sort
from smtbfm.terms.term import Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

Use = tuple[Term, Sort]  # a term, and the sort that its place asks for
Pieces = list[str | Use]

MAX_REPEATED_PIECES = 64
MIRRORED = {"<=": ">=", ">=": "<=", "<": ">", ">": "<", "=": "="}
NEGATED = {"<=": ">", ">=": "<"}


def write_term(term: Term, symbol: Callable[[str], str]) -> str:
    """`symbol` spells the name of a variable or function."""
    root = _use(term)
    pieces_of, order = _lay_out(root, symbol)
    taken = {leaf.name for leaf in postorder([term]) if leaf.name}
    fresh = (name for i in count(1) if (name := f"?t{i}") not in taken)
    names: dict[Use, str] = {}

    def text(pieces: Pieces) -> str:
        written: list[str] = []
        stack = pieces[::-1]
        while stack:
            piece = stack.pop()
            if isinstance(piece, str):
                written.append(piece)
            elif piece in names:
                written.append(names[piece])
            else:
                stack += reversed(pieces_of[piece])
        return "".join(written)

    lets = []
    for group in _groups_to_name(order, pieces_of):
        names.update((use, next(fresh)) for use in group)
        bindings = " ".join(f"({names[use]} {text(pieces_of[use])})" for use in group)
        lets.append(f"(let ({bindings}) ")
    return "".join(lets) + text([root]) + ")" * len(lets)


def _lay_out(root: Use, symbol: Callable[[str], str]) -> tuple[dict[Use, Pieces], list[Use]]:
    """The pieces of each use, and the uses in an order that has parts first."""
    pieces_of: dict[Use, Pieces] = {}
    order: list[Use] = []
    stack = [(root, False)]
    while stack:
        use, is_finished = stack.pop()
        if is_finished:
            order.append(use)
        elif use not in pieces_of:
            pieces_of[use] = _pieces(*use, symbol)
            stack.append((use, True))
            stack += [(part, False) for part in reversed(_parts(pieces_of[use]))]
    return pieces_of, order


def _groups_to_name(order: list[Use], pieces_of: dict[Use, Pieces]) -> list[list[Use]]:
    """One group for each `let`, the outermost first."""
    occurrences = dict.fromkeys(order, 0)
    for use in order:
        for part in _parts(pieces_of[use]):
            occurrences[part] += 1
    groups: list[list[Use]] = []
    lets_needed: dict[Use, int] = {}
    for use in order:
        parts = _parts(pieces_of[use])
        depth = max([lets_needed[part] for part in parts], default=0)
        is_flat = not any(part.args for part, _ in parts)
        if occurrences[use] > 1 and not (is_flat and len(pieces_of[use]) <= MAX_REPEATED_PIECES):
            if depth == len(groups):
                groups.append([])
            groups[depth].append(use)
            depth += 1
        lets_needed[use] = depth
    return groups


def _parts(pieces: Pieces) -> list[Use]:
    return [piece for piece in pieces if not isinstance(piece, str)]


def _use(term: Term) -> Use:
    return term, REAL if term.sort is NUMERAL else term.sort


def _pieces(term: Term, sort: Sort, symbol: Callable[[str], str]) -> Pieces:
    kind, args = term.kind, term.args
    if kind == "sum":
        return _sum(zip(term.coeffs, args, strict=True), term.constant, term.den, sort)
    if term.sort is INT and sort is REAL:
        return _call("to_real", [[(term, INT)]])
    if not args:
        return [kind if kind in ("true", "false") else symbol(term.name)]
    if term.is_atom():
        return _atom(term, kind)
    if kind == "not" and args[0].kind in NEGATED:
        return _atom(args[0], NEGATED[args[0].kind])
    if kind == "not" and args[0].kind == "xor":
        return _call("=", [[_use(arg)] for arg in args[0].args])
    if kind == "ite":
        return _call(kind, [[(args[0], BOOL)], [(args[1], sort)], [(args[2], sort)]])
    if kind == "apply":
        uses = zip(args[1:], args[0].domain, strict=True)
        return _call(symbol(args[0].name), [[use] for use in uses])
    if kind == "floor":
        return _call("to_int", [[(args[0], REAL)]])
    if kind == "distinct" and args[0].sort.is_numeric:
        sort = max([arg.sort for arg in args], key=lambda each: each.rank)
        return _call(kind, [[(arg, INT if sort is INT else REAL)] for arg in args])
    if kind in ("not", "and", "or", "xor", "equal", "distinct"):
        return _call("=" if kind == "equal" else kind, [[_use(arg)] for arg in args])
    raise NotImplementedError(kind)


def _atom(atom: Term, relation: str) -> Pieces:
    form = atom.args[0]
    sort = _use(form)[1]
    summands = list(zip(form.weights(), form.variables(), strict=True))
    left = [(coeff, leaf) for coeff, leaf in summands if coeff > 0]
    right = [(-coeff, leaf) for coeff, leaf in summands if coeff < 0]
    bound = atom.constant
    if right and relation in (">", ">="):
        left, right, bound, relation = right, left, -bound, MIRRORED[relation]
    on_left, on_right = (-bound, 0) if right and bound < 0 else (0, bound)
    sides = [
        _sum([(coeff * atom.den, leaf) for coeff, leaf in side], constant, atom.den, sort)
        for side, constant in ((left, on_left), (right, on_right))
    ]
    return _call(relation, sides)


def _sum(summands: Iterable[tuple[int, Term]], constant: int, den: int, sort: Sort) -> Pieces:
    operands: list[Pieces] = []
    for coeff, leaf in summands:
        operand: Pieces = [(leaf, sort)]
        if coeff == -den:
            operand = _call("-", [operand])
        elif coeff != den:
            operand = _call("*", [[_number(coeff, den, sort)], operand])
        operands.append(operand)
    if constant or not operands:
        operands.append([_number(constant, den, sort)])
    return operands[0] if len(operands) == 1 else _call("+", operands)


def _number(numerator: int, den: int, sort: Sort) -> str:
    common = gcd(numerator, den)
    suffix = "" if sort is INT else ".0"
    text = write_integer(abs(numerator) // common) + suffix
    if numerator < 0:
        text = f"(- {text})"
    return text if den == common else f"(/ {text} {write_integer(den // common)}{suffix})"


def _call(operator: str, operands: list[Pieces]) -> Pieces:
    pieces: Pieces = [f"({operator}"]
    for operand in operands:
        pieces += [" ", *operand]
    return [*pieces, ")"]

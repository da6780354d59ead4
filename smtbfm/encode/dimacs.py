"""Writes clauses in the DIMACS format, with comments that say what the variables mean."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from smtbfm.terms.term import Term


def dimacs_lines(
    clauses: Sequence[Sequence[int]],
    variable_count: int,
    term_of: Mapping[int, Term],
    complete: bool,
) -> Iterator[str]:
    if complete:
        yield "c complete reduction: satisfiable exactly when the script's assertions are"
    else:
        yield "c incomplete reduction: unsatisfiable here means unsat, satisfiable means nothing"
    yield "c constraints read as they do after top-level equalities are substituted"
    for variable, term in term_of.items():
        if term.kind == "variable":
            yield f"c {variable} {name(term)}"
        elif term.is_atom():
            yield f"c {variable} {constraint(term)}"
        elif term.kind == "equal":
            yield f"c {variable} {name(term.args[0])} = {name(term.args[1])}"
    yield f"p cnf {variable_count} {len(clauses)}"
    for clause in clauses:
        yield " ".join([*map(str, clause), "0"])


def name(variable: Term) -> str:
    """On one line, whatever the name holds. A variable that stands for an ite has none."""
    return " ".join(variable.name.split()) or f"ite#{variable.id}"


def digits(number: int) -> str:
    """`str` refuses very long integers."""
    return format(Decimal(number), "f")


def constraint(atom: Term) -> str:
    form = atom.args[0]
    left = " ".join(
        ("+ " if coeff > 0 else "- ") + f"{digits(abs(coeff))}*".removeprefix("1*") + name(x)
        for x, coeff in zip(form.variables(), form.weights(), strict=True)
    )
    right = digits(atom.constant) + ("" if atom.den == 1 else f"/{digits(atom.den)}")
    return f"{left.removeprefix('+ ')} {atom.kind} {right}"

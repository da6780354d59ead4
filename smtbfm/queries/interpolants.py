"""Craig interpolants for a sequence of partitions, over Real and Bool.

The solver's own refutation mixes the partitions: it substitutes and resolves across them. So the
query refutes them again and keeps them apart, and the stack and its last answer are not touched.
"""

from __future__ import annotations

from copy import copy
from typing import TYPE_CHECKING

from smtbfm.queries.interpolation.mcmillan import McMillan
from smtbfm.queries.interpolation.partitioned import PartitionedSearch
from smtbfm.queries.quantifiers.simplification import simplify
from smtbfm.support.errors import excerpt
from smtbfm.support.limits import GaveUp
from smtbfm.terms.sort import BOOL, NUMERAL, REAL
from smtbfm.terms.term import Term, postorder

if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.engine.solver import Solver

MAX_POLISHED = 150  # terms in an interpolant whose every leaf the solver tests for redundancy


class CannotInterpolate(Exception):
    pass


class Undecided(CannotInterpolate):
    """A limit was reached, or the solver was interrupted."""


def sequence_interpolants(
    solver: Solver, partitions: Sequence[Sequence[Term]]
) -> list[Term] | None:
    """One formula between each two partitions, or None if together they are satisfiable.

    With `true` before the first formula and `false` after the last, each formula and the partition
    after it imply the next formula. Each has only variables that occur on both sides of it.
    """
    require_real_and_bool([formula for partition in partitions for formula in partition])
    helper = solver.subsolver()
    helper.options = options = copy(solver.options)
    options.produce_proofs = options.proof = options.certify = False
    if options.engine == "bfm":  # it would eliminate shared variables too
        options.engine = "auto"
    try:
        with solver.within_limits():
            search = PartitionedSearch(solver.terms, partitions, options, solver.limits.poll)
            conclusion = search.refute()
            if conclusion is None:
                return None
            return [polished(helper, each) for each in McMillan(search).interpolants(conclusion)]
    except GaveUp as stop:
        raise Undecided(f"no interpolants were found: {stop}") from None
    except MemoryError:
        raise Undecided("no interpolants were found: the system has no more memory") from None


def polished(solver: Solver, formula: Term) -> Term:
    is_literal = formula.kind not in ("and", "or")
    if is_literal or len(postorder([formula])) > MAX_POLISHED:
        return formula
    return simplify(solver, formula)


def require_real_and_bool(formulas: list[Term]) -> None:
    for term in postorder(formulas):
        name = f": {excerpt(term.name)}" if term.name else ""
        if term.kind in ("function", "exists"):
            obstacle = f"a function{name}" if term.kind == "function" else "a quantifier"
        elif term.sort not in (BOOL, REAL, NUMERAL) and (term.kind != "sum" or term.args):
            obstacle = f"a term of sort {excerpt(term.sort.name)}{name}"
        else:
            continue
        raise CannotInterpolate(
            f"interpolants are for Real and Bool constants only, but a partition has {obstacle}"
        )

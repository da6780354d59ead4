# cython: boundscheck=False, annotation_typing=False
"""Checks the number and the sorts of an application's arguments."""

from __future__ import annotations

import cython

from smtbfm.interpreter import complaints
from smtbfm.terms.sort import INT, NUMERAL, REAL, Sort
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.operators import Operator
    from smtbfm.syntax.tree import Tree


def sort_of(operand: Any) -> Sort:
    return cython.cast(Term, operand).sort if type(operand) is Term else operand.sort


def fits(found: Sort, wanted: Sort, strict: bool) -> bool:
    """A numeral stands for an Int or a Real. By default, as in z3, an Int stands for a Real too."""
    if found is wanted:
        return True
    if found is NUMERAL:
        return wanted is REAL or wanted is INT
    return found is INT and wanted is REAL and not strict


def result_sort(operator: Operator, args: list[Any], strict: bool, tree: Tree, cell: int) -> Sort:
    """The application is at that cell of the tree. Raises CommandError."""
    if not operator.least <= len(args) <= operator.most:
        raise complaints.wrong_count(tree.node(cell), operator.name, operator.least, operator.most)
    joint: Any = operator.takes  # None until the first such argument, if any sort will do
    first = len(operator.domain)
    is_open = joint is None or joint is NUMERAL
    for i in range(len(args)):
        found = sort_of(args[i])
        wanted = operator.domain[i] if i < first else joint
        if found is wanted:
            continue
        if i >= first and is_open and (joint is None or fits(joint, found, strict)):
            joint = found
        elif not fits(found, wanted, strict):
            argument = tree.node(cell).children[i + 1]
            raise complaints.wrong_sort(argument, wanted, found, operator.name)
    return joint if operator.sort is None else operator.sort

"""Reads atoms as the edges of a graph: `y - x <= c` leads from x to y, and has the length c."""

from __future__ import annotations

from math import lcm

from smtbfm.terms.sort import INT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.terms.term import Term

    Edge = tuple[int, int, int, int]  # a literal, the nodes that it leads from and to, its length

LONGEST_PATH = 1 << 60
MOST_NODES = 1 << 14  # pairs of nodes are numbered in 32 bits


def difference_graph(atoms: dict[int, Term], max_size: int) -> tuple[int, list[Edge]] | None:
    """The number of nodes, and an edge for each literal, if the differences make so small a graph.

    Node 0 stands for zero. Lengths are scaled until a strict edge can be one shorter than its
    bound, and a path of strict edges still cannot lose a whole unit.
    """
    node_of: dict[Term, int] = {}
    unit = 1
    for atom in atoms.values():
        form = atom.args[0]
        for variable in form.variables():
            node_of.setdefault(variable, len(node_of) + 1)
        unit = lcm(unit, atom.den)
        if len(node_of) >= min(max_size, MOST_NODES) or unit > LONGEST_PATH:
            return None
    size = len(node_of) + 1
    unit *= size + 1
    edges = []
    for literal, atom in atoms.items():
        form, length = atom.args[0], atom.constant * (unit // atom.den)
        head, tail, *_ = *[node_of[variable] for variable in form.variables()], 0
        if atom.kind == ">=":
            head, tail, length = tail, head, -length
        if (abs(length) + unit) * size > LONGEST_PATH:
            return None
        gap = unit if form.sort is INT else 1
        edges += [(literal, tail, head, length), (-literal, head, tail, -length - gap)]
    return (size, edges) if edges else None

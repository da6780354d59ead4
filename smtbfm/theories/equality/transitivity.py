"""Bryant and Velev's sparse transitivity clauses.

Variables are the vertices of a graph, and equalities its edges. Eliminating a vertex joins its
neighbours, as Fourier-Motzkin joins a variable's bounds. Once all are gone the graph is chordal,
and an assignment that is transitive on each of its triangles is transitive.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from itertools import combinations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from smtbfm.terms.term import Term

    Graph = dict[Term, dict[Term, None]]


def graph_of(equalities: Iterable[Term]) -> Graph:
    neighbours: Graph = {}
    for a, b in (equality.args for equality in equalities):
        neighbours.setdefault(a, {})[b] = neighbours.setdefault(b, {})[a] = None
    return neighbours


def triangles(neighbours: Graph, max_degree: float) -> Iterator[tuple[Term, Term, Term]]:
    """Remove the vertex with the fewest neighbours, while it has no more than that."""
    queue = [(len(others), vertex.id, vertex) for vertex, others in neighbours.items()]
    heapify(queue)
    while queue and queue[0][0] <= max_degree:
        degree, _, vertex = heappop(queue)
        if vertex not in neighbours or degree != len(neighbours[vertex]):
            continue
        others = neighbours.pop(vertex)
        for a, b in combinations(others, 2):
            neighbours[a][b] = neighbours[b][a] = None
            yield vertex, a, b
        for other in others:
            del neighbours[other][vertex]
            heappush(queue, (len(neighbours[other]), other.id, other))


def components(equalities: Iterable[Term]) -> Callable[[Term], object]:
    """A function that is the same for exactly the variables that the equalities connect."""
    parent: dict[Term, Term] = {}

    def find(vertex: Term) -> Term:
        while vertex in parent:
            parent[vertex] = vertex = parent.get(parent[vertex], parent[vertex])
        return vertex

    for equality in equalities:
        a, b = map(find, equality.args)
        if a is not b:
            parent[b] = a
    return find

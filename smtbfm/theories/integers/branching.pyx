# cython: cdivision=True
"""A short branch and bound inside the simplex, on each full assignment.

Its branches are bounds that CaDiCaL never sees. If all fail, the bounds that they were blamed on
are a conflict. If it runs out of nodes, it lets the assignment pass with its fractions, and the
lemmas of `integrality.py` take over.
"""

cimport cython

from smtbfm.numbers.integers cimport to_python
from smtbfm.sat.propagator cimport Theory
from smtbfm.support.arrays cimport Ints, append
from smtbfm.theories.simplex.simplex cimport Simplex
from smtbfm.theories.simplex.tableau cimport BASIC, Variable

cdef enum Outcome:
    WHOLE
    REFUTED
    UNFINISHED


@cython.final
cdef class BranchAndBound(Theory):
    cdef Simplex simplex
    cdef list atoms  # one SAT variable for each depth, in no clause; they bound the recursion
    cdef dict blamed  # the literals that refute the leaves so far
    cdef long nodes_left
    cdef public list columns  # the simplex variable and the scale of each Int
    cdef public long max_nodes

    def __init__(self, Simplex simplex not None, list atoms):
        self.simplex, self.atoms, self.columns = simplex, atoms, []

    cdef bint check(self, Ints* lemma, bint is_final) except -1:
        if not is_final:
            return False
        self.blamed, self.nodes_left = {}, self.max_nodes
        if self._search(0) != REFUTED:
            self.simplex.is_feasible()  # it was before, and it is once more
            return False
        for literal in self.blamed:
            append(lemma, literal)
        return True

    cdef int _search(self, int depth) except -1:
        cdef Simplex simplex = self.simplex
        cdef int literal, outcome
        if not simplex.is_feasible():
            for i in range(simplex.lemma.size):
                self.blamed[simplex.lemma.items[i]] = None
            return REFUTED
        branch = self._fractional()
        if branch is None:
            return WHOLE
        self.nodes_left -= 1
        if depth == len(self.atoms) or self.nodes_left < 0:
            return UNFINISHED
        var, scale, below, is_nearer = branch
        atom = self.atoms[depth]
        simplex.enable(atom, var, True, below * scale, scale)
        for literal in (atom, -atom) if is_nearer else (-atom, atom):
            simplex.new_level()
            simplex.assign(&literal, 1)
            outcome = self._search(depth + 1)
            simplex.backtrack(simplex.level - 1)
            if outcome != REFUTED:
                return outcome
            if self.blamed.pop(-literal, False) is False:
                break  # the branch had no part in it, so the other would fail alike
        return REFUTED

    cdef tuple _fractional(self):
        """The Int with the least room that is not whole, its floor, and whether that is nearer."""
        cdef Simplex simplex = self.simplex
        cdef Variable* variable
        cdef int var
        best, least = None, None
        for var, scale in self.columns:
            variable = &simplex.vars[var]
            if variable.state != BASIC:
                continue
            unit = to_python(variable.den) * scale
            below, rest = divmod(to_python(variable.real), unit)
            if rest or variable.delta:
                if not rest and to_python(variable.delta) < 0:
                    below, rest = below - 1, unit
                if variable.bound[0] and variable.bound[1]:
                    room = to_python(simplex.bounds[variable.bound[1]].real)
                    cost = (0, (room - to_python(simplex.bounds[variable.bound[0]].real)) // scale)
                else:
                    cost = (1, abs(below))
                if best is None or cost < least:
                    best, least = (var, scale, below, 2 * rest < unit), cost
        return best

"""Finds the resolution steps that lead from some clauses, the hints, to a goal.

It supposes the goal false, propagates units up to a conflict, and resolves backwards. So callers
need only say which clauses may matter. The result can be stronger than the goal; it uses no hint
in vain and misses no pivot. None stands for a tautology, as a hint and as a result.
"""

cimport cython
from cpython.mem cimport PyMem_Free
from cpython.ref cimport PyObject
from libc.string cimport memcpy

from smtbfm.proofs.steps cimport Step, new_step
from smtbfm.support.arrays cimport reserve

from smtbfm.proofs.errors import Gap


cdef inline Slot* slot(Resolver self, int literal) noexcept:
    return &self.slots[2 * literal if literal > 0 else 1 - 2 * literal]


@cython.final
cdef class Resolver:
    def __dealloc__(self):
        PyMem_Free(self.slots)
        PyMem_Free(self.trail)
        PyMem_Free(self.occurrences)
        PyMem_Free(self.not_false)
        PyMem_Free(self.resolvent)
        PyMem_Free(self.pivots)

    cpdef load(self, list hints):
        """Set the hints for `prove`. Their order matters only where it must split cases."""
        cdef Step hint
        cdef Slot* place
        cdef int i, j
        for i in range(self.occurrence_count):
            slot(self, self.occurrences[i].literal).last_occurrence = 0
        self.occurrence_count = 0
        self.hints = [hint for hint in hints if hint is not None]
        self.short_hints = [hint for hint in self.hints if hint.size <= 1]
        reserve(&self.not_false, &self.hint_capacity, len(self.hints), sizeof(int))
        for i in range(len(self.hints)):
            hint = self.hints[i]
            self.not_false[i] = hint.size
            j = self.occurrence_count + hint.size
            reserve(&self.occurrences, &self.occurrence_capacity, j, sizeof(Occurrence))
            for j in range(hint.size):
                self._admit(hint.literals[j])
                place = slot(self, hint.literals[j])
                self.occurrences[self.occurrence_count] = Occurrence(
                    hint.literals[j], i, place.last_occurrence
                )
                self.occurrence_count += 1
                place.last_occurrence = self.occurrence_count

    cpdef Step prove(self, goal):
        """Suppose one literal of the goal false after another, and stop at the first conflict."""
        cdef Step conflict
        cdef int literal, i
        try:
            for conflict in self.short_hints:
                if self._visit(conflict):
                    return self._explain(conflict, 0)
            for literal in goal:
                self._admit(literal)
                if slot(self, literal).is_true:
                    i = self.trail_size - 1
                    while self.trail[i].literal != literal:
                        i -= 1
                    if self.trail[i].reason == NULL:
                        return None
                    return self._explain(<Step>self.trail[i].reason, 0)
                if not slot(self, -literal).is_true:
                    self._assign(-literal, NULL)
                    conflict = self._propagate()
                    if conflict is not None:
                        return self._explain(conflict, 0)
            return self._explain(self._search(), 0)
        finally:
            self._undo(0)

    cdef Step replay(self, int* goal, int size, list hints):
        """For hints that each give a unit in their turn, as CaDiCaL's antecedents do."""
        cdef Step hint
        cdef int i
        try:
            for i in range(size):
                self._admit(goal[i])
                if slot(self, goal[i]).is_true:
                    return None
                if not slot(self, -goal[i]).is_true:
                    self._assign(-goal[i], NULL)
            for hint in hints:
                if hint is not None and self._visit(hint):
                    return self._explain(hint, 0)
            raise Gap("a learned clause does not follow from its antecedents")
        finally:
            self._undo(0)

    cdef int _admit(self, int literal) except -1:
        return reserve(&self.slots, &self.slot_capacity, 2 * abs(literal) + 2, sizeof(Slot))

    cdef inline int _assign(self, int literal, PyObject* reason) except -1:
        reserve(&self.trail, &self.trail_capacity, self.trail_size + 1, sizeof(Assignment))
        self.trail[self.trail_size] = Assignment(literal, reason)
        self.trail_size += 1
        slot(self, literal).is_true = True
        return 0

    cdef int _visit(self, Step hint) except -1:
        """Whether the hint is false. If just one of its literals is not, that becomes true."""
        cdef int unit = 0, literal
        for literal in hint.literals[:hint.size]:
            if 2 * abs(literal) + 2 > self.slot_capacity:
                self._admit(literal)
            if not slot(self, -literal).is_true:
                if unit or slot(self, literal).is_true:
                    return False
                unit = literal
        if unit:
            self._assign(unit, <PyObject*>hint)
        return not unit

    cdef Step _propagate(self):
        """Return a false hint, if there comes to be one."""
        cdef Step conflict = None
        cdef int at, hint
        while self.propagated < self.trail_size and conflict is None:
            at = slot(self, -self.trail[self.propagated].literal).last_occurrence
            self.propagated += 1
            while at:
                hint, at = self.occurrences[at - 1].hint, self.occurrences[at - 1].previous
                self.not_false[hint] -= 1
                if self.not_false[hint] <= 1 and conflict is None and self._visit(self.hints[hint]):
                    conflict = self.hints[hint]
        return conflict

    cdef void _undo(self, int kept) noexcept:
        cdef int literal, at
        while self.trail_size > kept:
            self.trail_size -= 1
            literal = self.trail[self.trail_size].literal
            slot(self, literal).is_true = False
            if self.trail_size < self.propagated:
                self.propagated = self.trail_size
                at = slot(self, -literal).last_occurrence
                while at:
                    self.not_false[self.occurrences[at - 1].hint] += 1
                    at = self.occurrences[at - 1].previous

    cdef int _choose(self) except 0:
        """An open literal of the first hint that is not true. A hint whose first literal is false
        goes before the others: it gives the cases of a disjunction that holds."""
        cdef Step hint
        cdef int literal, open, fallback = 0
        for hint in self.hints:
            open = 0
            for literal in hint.literals[:hint.size]:
                if slot(self, literal).is_true:
                    break
                if not open and not slot(self, -literal).is_true:
                    open = literal
            else:
                if open != hint.literals[0]:
                    return open
                fallback = fallback or open
        if not fallback:
            raise Gap("a lemma does not follow from its hints")
        return fallback

    cdef Step _search(self):
        """A clause that the trail makes false. This recurses once for each nested case."""
        cdef Step refuted
        cdef int literal, level
        lemmas = []  # keeps the reasons on the trail alive
        cdef int first = self.trail_size
        while (refuted := self._propagate()) is None:
            literal, level = self._choose(), self.trail_size
            self._assign(literal, NULL)
            refuted = self._search()
            self._undo(level)
            lemmas.append(refuted)
            if self._visit(refuted):
                break
        refuted = self._explain(refuted, first)
        self._undo(first)
        return refuted

    cdef Step _explain(self, Step conflict, int first):
        """Resolve away each literal that was propagated at or after that place on the trail."""
        cdef Step step = conflict
        cdef list premises = [conflict]
        cdef int size = 0, kept = 0, pivot = 0, literal, at = self.trail_size
        reserve(&self.resolvent, &self.resolvent_capacity, at + conflict.size, sizeof(int))
        reserve(&self.pivots, &self.pivot_capacity, at, sizeof(int))
        while True:
            for literal in step.literals[:step.size]:
                if literal != pivot and not slot(self, literal).is_in_resolvent:
                    slot(self, literal).is_in_resolvent = True
                    self.resolvent[size] = literal
                    size += 1
            at -= 1
            while at >= first and not (
                slot(self, -self.trail[at].literal).is_in_resolvent and self.trail[at].reason
            ):
                at -= 1
            if at < first:
                break
            step, pivot = <Step>self.trail[at].reason, self.trail[at].literal
            slot(self, -pivot).is_in_resolvent = False
            self.pivots[len(premises) - 1] = pivot
            premises.append(step)

        for literal in self.resolvent[:size]:
            if slot(self, literal).is_in_resolvent:
                slot(self, literal).is_in_resolvent = False
                self.resolvent[kept] = literal
                kept += 1
        if len(premises) == 1:
            return conflict
        step = new_step(kept, len(premises) - 1)
        memcpy(step.literals, self.resolvent, kept * sizeof(int))
        memcpy(step.literals + kept, self.pivots, (len(premises) - 1) * sizeof(int))
        step.premises = tuple(premises)
        return step

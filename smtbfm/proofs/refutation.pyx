"""The part of CaDiCaL's trace that one conclusion rests on, as resolution steps."""

cimport cython
from cpython.mem cimport PyMem_Free

from smtbfm.proofs.resolver cimport Resolver
from smtbfm.sat.tracer cimport INPUT, Header, Tracer, antecedents_of, literals_of
from smtbfm.support.arrays cimport reserve

cdef enum:
    CLAUSES_BETWEEN_POLLS = 256


@cython.final
cdef class Refutation:
    """`inputs` lists the clauses at its leaves, as CaDiCaL got them and in that order."""

    cdef readonly list inputs
    cdef Tracer tracer
    cdef object poll
    cdef int conclusion
    cdef char* is_used  # by id
    cdef int* renamed  # by variable, its new literal; 0 until it is asked for
    cdef int* goal
    cdef int used_capacity, renamed_capacity, goal_capacity

    def __init__(self, Tracer tracer, int conclusion, poll):
        cdef Header* clause
        cdef int id, i
        self.tracer, self.conclusion, self.poll = tracer, conclusion, poll
        self.inputs = []
        reserve(&self.is_used, &self.used_capacity, conclusion + 1, sizeof(char))
        self.is_used[conclusion] = True
        for id in range(conclusion, 0, -1):
            if self.is_used[id]:
                clause = tracer.clause(id)
                if clause.antecedent_count == INPUT:
                    self.inputs.append(tuple([literals_of(clause)[i] for i in range(clause.size)]))
                for i in range(clause.antecedent_count):
                    self.is_used[antecedents_of(clause)[i]] = True
        self.inputs.reverse()

    def __dealloc__(self):
        PyMem_Free(self.is_used)
        PyMem_Free(self.renamed)
        PyMem_Free(self.goal)

    @property
    def failed(self):
        """The assumptions that it refutes."""
        cdef Header* clause = self.tracer.clause(self.conclusion)
        return [-literals_of(clause)[i] for i in range(clause.size)]

    def resolve(self, list proofs, rename):
        """Derive the clause of the negated `failed`, or a stronger one, from a Step for each input.

        `rename` gives the literal that stands for a SAT variable in those steps. It need not be one
        to one, and a step may be stronger than its input, or None for a tautology.
        """
        cdef Resolver resolver = Resolver()
        cdef list steps = [None] * (self.conclusion + 1)
        cdef Header* clause
        cdef int id, i, literal, inputs = 0, derived = 0
        for id in range(1, self.conclusion + 1):
            if not self.is_used[id]:
                continue
            clause = self.tracer.clause(id)
            if clause.antecedent_count == INPUT:
                steps[id] = proofs[inputs]
                inputs += 1
                continue
            reserve(&self.goal, &self.goal_capacity, clause.size, sizeof(int))
            for i in range(clause.size):
                literal = literals_of(clause)[i]
                reserve(&self.renamed, &self.renamed_capacity, abs(literal) + 1, sizeof(int))
                if not self.renamed[abs(literal)]:
                    self.renamed[abs(literal)] = rename(abs(literal))
                self.goal[i] = self.renamed[literal] if literal > 0 else -self.renamed[-literal]
            hints = [steps[antecedents_of(clause)[i]] for i in range(clause.antecedent_count)]
            steps[id] = resolver.replay(self.goal, clause.size, hints)
            derived += 1
            if derived % CLAUSES_BETWEEN_POLLS == 0:
                self.poll()
        return steps[self.conclusion]

# cython: cdivision=True
"""The shortest distance between every two nodes, kept up edge by edge as in Floyd and Warshall.

A distance is the tightest resolvent of the true edges. So an edge conflicts if it closes a negative
cycle, and is implied as soon as a path is no longer than it. While a graph is loaded, the simplex
only supplies the trail, and the model at the end.
"""

cimport cython
from cpython.mem cimport PyMem_Free
from libc.stdint cimport int64_t

from smtbfm.sat.propagator cimport Theory
from smtbfm.support.arrays cimport Ints, append, reserve, take_last
from smtbfm.theories.simplex.bounds cimport bound_of, negated_literal
from smtbfm.theories.simplex.simplex cimport Simplex

cdef int64_t NO_PATH = (<int64_t>1) << 62
cdef int64_t WORK_BETWEEN_POLLS = 1_000_000

cdef struct Edge:  # numbered as the simplex numbers its bounds
    int64_t length
    int tail, head  # equal if this literal is no edge
    int parallel  # the next edge between the same nodes, or 0
    int implied_at  # the step of the trail that implied it
    bint is_true

cdef struct Pair:
    int change  # the latest, or 0
    int edge  # the first between these nodes, or 0

cdef struct Change:  # a step of the trail has shortened the distance of a pair
    int64_t old_distance
    int pair, step
    int previous  # change of the same pair


@cython.final
cdef class Distances(Theory):
    cdef Simplex simplex
    cdef object poll
    cdef int size
    cdef int64_t work
    cdef int64_t* distances  # from i to j at `i * size + j`, as in `pairs`
    cdef Pair* pairs
    cdef Edge* edges
    cdef Change* changes  # in the order of the trail, from index 1
    cdef int distance_capacity, pair_capacity, edge_capacity, change_capacity, change_count
    cdef Ints trail  # the simplex's, as far as it has been seen
    cdef int added  # steps of it that are in the distances
    cdef Ints implications  # an edge and a step, in turn
    cdef Ints nearer, unexplained  # scratch

    def __init__(self, Simplex simplex not None, poll):
        self.simplex, self.poll = simplex, poll

    def __dealloc__(self):
        PyMem_Free(self.distances)
        PyMem_Free(self.pairs)
        PyMem_Free(self.edges)
        PyMem_Free(self.changes)
        PyMem_Free(self.trail.items)
        PyMem_Free(self.implications.items)
        PyMem_Free(self.nearer.items)
        PyMem_Free(self.unexplained.items)

    @property
    def is_loaded(self):
        return self.size > 0

    def load(self, int size, list edges):
        """Each edge is a literal, its tail, its head and its length. Call this between solves."""
        cdef int bound, tail, head, i
        reserve(&self.distances, &self.distance_capacity, size * size, sizeof(int64_t))
        reserve(&self.pairs, &self.pair_capacity, size * size, sizeof(Pair))
        for i in range(size * size):
            self.distances[i], self.pairs[i] = NO_PATH if i % (size + 1) else 0, Pair(0, 0)
        for i in range(self.edge_capacity):
            self.edges[i] = Edge(0, 0, 0, 0, 0, False)
        for literal, tail, head, length in edges:
            bound = bound_of(literal)
            reserve(&self.edges, &self.edge_capacity, (bound | 1) + 1, sizeof(Edge))
            pair = &self.pairs[tail * size + head]
            self.edges[bound], pair.edge = Edge(length, tail, head, pair.edge, 0, False), bound
        self.unload()
        self.size, self.simplex.is_lazy = size, True

    def unload(self):
        self.size = self.added = self.change_count = self.trail.size = self.implications.size = 0
        self.simplex.is_lazy = False

    cdef void backtrack(self, int level) noexcept:
        cdef Change* change
        while self.trail.size > self.simplex.trail_size:
            self.edges[take_last(&self.trail)].is_true = False
        self.added = min(self.added, self.trail.size)
        while self.change_count and self.changes[self.change_count].step >= self.added:
            change = &self.changes[self.change_count]
            self.distances[change.pair] = change.old_distance
            self.pairs[change.pair].change = change.previous
            self.change_count -= 1
        self.implications.size = 0

    cdef bint check(self, Ints* lemma, bint is_final) except -1:
        cdef Edge* edge
        cdef int bound
        while self.size and self.trail.size < self.simplex.trail_size:
            bound = self.simplex.trail[self.trail.size].bound
            bound = bound if bound < self.edge_capacity else 0
            append(&self.trail, bound)
            self.edges[bound].is_true = True
        while self.added < self.trail.size:
            bound = self.trail.items[self.added]
            edge = &self.edges[bound]
            if self.distances[edge.head * self.size + edge.tail] + edge.length < 0:
                append(lemma, negated_literal(bound))
                self._blame_path(edge.head, edge.tail, self.added, lemma)
                self.simplex.conflicts += 1
                return True
            if edge.length < self.distances[edge.tail * self.size + edge.head]:
                self._add(edge)
            self.added += 1
        return False

    cdef int implied(self) noexcept:
        cdef int bound, step
        while self.implications.size:
            step = take_last(&self.implications)
            bound = take_last(&self.implications)
            if not self.edges[bound].is_true:
                self.edges[bound].implied_at = step
                return -negated_literal(bound)
        return 0

    cdef int explain(self, int literal, Ints* reason) except -1:
        cdef Edge* edge = &self.edges[bound_of(literal)]
        append(reason, literal)
        return self._blame_path(edge.tail, edge.head, edge.implied_at + 1, reason)

    cdef int _add(self, Edge* edge) except -1:
        """Only a node that gets nearer to the head can get nearer to any other."""
        cdef int size = self.size, i, j, k
        cdef int64_t* from_head = &self.distances[edge.head * size]
        cdef int64_t* row = &self.distances[edge.tail * size]
        cdef int64_t to_head
        self.nearer.size = 0
        for j in range(size):
            if from_head[j] != NO_PATH and edge.length + from_head[j] < row[j]:
                append(&self.nearer, j)
        for i in range(size):
            row = &self.distances[i * size]
            to_head = row[edge.tail] + edge.length
            if row[edge.tail] != NO_PATH and to_head < row[edge.head]:
                self.work += self.nearer.size
                for k in range(self.nearer.size):
                    j = self.nearer.items[k]
                    if to_head + from_head[j] < row[j]:
                        self._shorten(i * size + j, to_head + from_head[j])
        self.work += size
        if self.work > WORK_BETWEEN_POLLS:
            self.work = 0
            self.poll()
        return 0

    cdef inline int _shorten(self, int index, int64_t distance) except -1:
        cdef Pair* pair = &self.pairs[index]
        cdef int bound = pair.edge
        while bound:
            edge = &self.edges[bound]
            if distance <= edge.length < self.distances[index] and not edge.is_true:
                append(&self.implications, bound)
                append(&self.implications, self.added)
            bound = edge.parallel
        self.change_count += 1
        reserve(&self.changes, &self.change_capacity, self.change_count + 1, sizeof(Change))
        self.changes[self.change_count] = Change(
            self.distances[index], index, self.added, pair.change
        )
        self.distances[index], pair.change = distance, self.change_count
        return 0

    cdef int _blame_path(self, int tail, int head, int steps, Ints* clause) except -1:
        """Deny the edges of the path that was shortest after that many steps of the trail."""
        cdef Change* change
        cdef Ints* unexplained = &self.unexplained  # the same three numbers for each part
        while True:
            if tail != head:
                change = &self.changes[self.pairs[tail * self.size + head].change]
                while change.step >= steps:
                    change = &self.changes[change.previous]
                steps, bound = change.step, self.trail.items[change.step]
                append(clause, negated_literal(bound))
                append(unexplained, self.edges[bound].head)
                append(unexplained, head)
                append(unexplained, steps)
                head = self.edges[bound].tail
            elif unexplained.size:
                steps = take_last(unexplained)
                head = take_last(unexplained)
                tail = take_last(unexplained)
            else:
                return 0

# cython: boundscheck=False, wraparound=False, cdivision=True
"""Congruence closure with explanations, after Nieuwenhuis and Oliveras.

A node is a leaf, or has two operands: it applies one to the other (functions are curried), or says
that they are equal. A Boolean node has a SAT variable, and joins the class of true or of false when
that is assigned. So congruence also carries truth from one equality or predicate to another.

Invariant: once `pending` is empty, any two nodes with the same signature (their kind and the roots
of their operands) are in one class. Each merge is an edge of the proof forest, and stays where it
is until it is undone, so an implied literal can be explained at any later time.
"""

cimport cython
from cpython.mem cimport PyMem_Free
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs
from libc.string cimport memset

from smtbfm.sat.propagator cimport Theory
from smtbfm.support.arrays cimport Ints, append, reserve, take_last

cdef enum:
    TRUE = 1  # node 0 is none
    FALSE = 2
    MERGES_BETWEEN_POLLS = 4096
    # Why two nodes were merged, if not for a literal:
    CONGRUENT = 1 << 30
    CROSSWISE  # two equalities, with the operands of one swapped
    REFLEXIVE  # an equality whose operands have met, and TRUE

TRUE_NODE, FALSE_NODE = TRUE, FALSE

cdef struct Node:
    int root, next, size  # `next` runs round the class; `size` is a root's
    int left, right
    bint is_equality
    int variable
    Ints users  # the nodes that have it as an operand
    int parent, reason  # in the proof forest
    int64_t visited, explained  # stamps

cdef struct Signature:
    uint64_t key
    int node
    int older  # in the same bucket, counted from 1

cdef struct Merge:
    int joined  # the root that ceased to be one
    int a, b  # the edge of the proof forest
    int signature_count  # before it


@cython.final
cdef class CongruenceClosure(Theory):
    cdef Node* nodes
    cdef int size, capacity
    cdef Ints node_of  # by SAT variable
    cdef Signature* signatures
    cdef int signature_count, signature_capacity, entered  # so many nodes are in the table
    cdef Ints buckets
    cdef Merge* merges
    cdef int merge_count, merge_capacity
    cdef Ints trail, levels
    cdef Ints merges_before  # for each literal of the trail that has been taken in
    cdef Ints pending  # triples: two nodes and a reason
    cdef Ints implications, unexplained
    cdef int64_t stamp, work
    cdef object poll

    def __init__(self, poll):
        self.poll = poll
        for _ in range(FALSE + 1):
            self.new_leaf()

    def __dealloc__(self):
        for node in range(self.size):
            PyMem_Free(self.nodes[node].users.items)
        PyMem_Free(self.nodes)
        PyMem_Free(self.signatures)
        PyMem_Free(self.merges)
        PyMem_Free(self.node_of.items)
        PyMem_Free(self.buckets.items)
        PyMem_Free(self.trail.items)
        PyMem_Free(self.levels.items)
        PyMem_Free(self.merges_before.items)
        PyMem_Free(self.pending.items)
        PyMem_Free(self.implications.items)
        PyMem_Free(self.unexplained.items)

    def new_leaf(self):
        """Nodes are made between solves, and no two with the same operands."""
        cdef int node = self.size
        self._retract(0)
        reserve(&self.nodes, &self.capacity, node + 1, sizeof(Node))
        self.nodes[node].root = self.nodes[node].next = node
        self.nodes[node].size = 1
        self.size += 1
        return node

    def new_application(self, int function, int argument):
        cdef int node = self.new_leaf()
        self.nodes[node].left, self.nodes[node].right = function, argument
        append(&self.nodes[function].users, node)
        append(&self.nodes[argument].users, node)
        return node

    def new_equality(self, int left, int right):
        cdef int node = self.new_application(left, right)
        self.nodes[node].is_equality = True
        return node

    def attach(self, int node, int variable):
        """Let an observed SAT variable be the truth of a new node."""
        reserve(&self.node_of.items, &self.node_of.capacity, variable + 1, sizeof(int))
        self.node_of.items[variable] = node
        self.nodes[node].variable = variable

    def find(self, int node):
        return self.nodes[node].root

    cdef int assign(self, int* literals, int count) except -1:
        for i in range(count):
            if abs(literals[i]) < self.node_of.capacity and self.node_of.items[abs(literals[i])]:
                append(&self.trail, literals[i])
        return 0

    cdef int new_level(self) except -1:
        return append(&self.levels, self.trail.size)

    cdef void backtrack(self, int level) noexcept:
        if level < self.levels.size:
            self.levels.size = level
            self.trail.size = self.levels.items[level]
            self._retract(self.trail.size)

    cdef bint check(self, Ints* lemma, bint is_final) except -1:
        cdef int literal, node
        if self.entered < self.size:
            self._enter_all()
        while self.merges_before.size < self.trail.size:
            literal = self.trail.items[self.merges_before.size]
            node = self.node_of.items[abs(literal)]
            append(&self.merges_before, self.merge_count)
            self._schedule(node, TRUE if literal > 0 else FALSE, literal)
            if literal > 0 and self.nodes[node].is_equality:
                self._schedule(self.nodes[node].left, self.nodes[node].right, literal)
            if not self._close(lemma):
                self._retract(self.merges_before.size - 1)
                return True
        return False

    cdef int implied(self) noexcept:
        return take_last(&self.implications)

    cdef int explain(self, int literal, Ints* reason) except -1:
        append(reason, literal)
        return self._blame(self.node_of.items[abs(literal)], TRUE if literal > 0 else FALSE, reason)

    cdef int _enter_all(self) except -1:
        """Fill the table afresh. No merge is in force, so no two signatures are the same."""
        cdef int count = 64
        while count < 4 * self.size:
            count *= 2
        reserve(&self.buckets.items, &self.buckets.capacity, count, sizeof(int))
        memset(self.buckets.items, 0, count * sizeof(int))
        self.buckets.size, self.signature_count, self.entered = count, 0, self.size
        for node in range(self.size):
            if self.nodes[node].left:
                self._look_up(node)
        return 0

    cdef inline int* _bucket(self, uint64_t key) noexcept:
        return &self.buckets.items[(key * 0x9E3779B97F4A7C15ULL >> 32) & (self.buckets.size - 1)]

    cdef int _look_up(self, int node) except -1:
        """Schedule what the node's present signature implies, or else enter it."""
        cdef Node* nodes = self.nodes
        cdef int left = nodes[nodes[node].left].root, right = nodes[nodes[node].right].root, twin
        cdef bint is_equality = nodes[node].is_equality
        if is_equality and left == right:
            return self._schedule(node, TRUE, REFLEXIVE) if nodes[node].root != TRUE else 0
        cdef uint64_t key = <uint64_t>left << 32 | right
        if is_equality:
            key = <uint64_t>1 << 63 | <uint64_t>min(left, right) << 32 | max(left, right)
        cdef int* bucket = self._bucket(key)
        cdef int at = bucket[0]
        while at and self.signatures[at - 1].key != key:
            at = self.signatures[at - 1].older
        if at:
            twin = self.signatures[at - 1].node
            if nodes[twin].root != nodes[node].root:
                at = CONGRUENT if nodes[nodes[twin].left].root == left else CROSSWISE
                self._schedule(node, twin, at)
            return 0
        at = self.signature_count
        reserve(&self.signatures, &self.signature_capacity, at + 1, sizeof(Signature))
        self.signatures[at] = Signature(key, node, bucket[0])
        bucket[0] = self.signature_count = at + 1
        return 0

    cdef inline int _schedule(self, int a, int b, int reason) except -1:
        append(&self.pending, reason)
        append(&self.pending, b)
        return append(&self.pending, a)

    cdef bint _close(self, Ints* lemma) except -1:
        """Make the pending merges. False, with a lemma, if true and false meet."""
        cdef Node* nodes = self.nodes
        cdef int a, b, reason, joined, root, member, variable
        while self.pending.size:
            a = take_last(&self.pending)
            b = take_last(&self.pending)
            reason = take_last(&self.pending)
            joined, root = nodes[a].root, nodes[b].root
            if joined == root:
                continue
            if joined <= FALSE and root <= FALSE:
                self._unfold(a, b, reason, lemma)
                append(&self.unexplained, a)
                append(&self.unexplained, joined)
                self._blame(b, root, lemma)
                return False
            if joined <= FALSE or (root > FALSE and nodes[joined].size > nodes[root].size):
                a, b, joined, root = b, a, root, joined
            reserve(&self.merges, &self.merge_capacity, self.merge_count + 1, sizeof(Merge))
            self.merges[self.merge_count] = Merge(joined, a, b, self.signature_count)
            self.merge_count += 1
            self._hang(a, b, reason)
            self._set_root(joined, root)
            member = joined
            while True:
                for i in range(nodes[member].users.size):
                    self._look_up(nodes[member].users.items[i])
                variable = nodes[member].variable
                if root <= FALSE and variable and variable != abs(reason):
                    append(&self.implications, variable if root == TRUE else -variable)
                member = nodes[member].next
                if member == joined:
                    break
            nodes[joined].next, nodes[root].next = nodes[root].next, nodes[joined].next
            nodes[root].size += nodes[joined].size
            self.work += 1
            if self.work % MERGES_BETWEEN_POLLS == 0:
                self.poll()
        return True

    cdef inline void _set_root(self, int first, int root) noexcept:
        cdef int member = self.nodes[first].next
        self.nodes[first].root = root
        while member != first:
            self.nodes[member].root = root
            member = self.nodes[member].next

    cdef inline void _hang(self, int node, int parent, int reason) noexcept:
        """Turn the node's tree so that it is on top, and hang it under the parent."""
        cdef int above, above_reason
        while node:
            above, above_reason = self.nodes[node].parent, self.nodes[node].reason
            self.nodes[node].parent, self.nodes[node].reason = parent, reason
            node, parent, reason = above, node, above_reason

    cdef void _retract(self, int kept) noexcept:
        """Undo all that followed from the literals after the first so many."""
        cdef Node* nodes = self.nodes
        cdef Merge merge
        cdef int root
        if self.merges_before.size <= kept:
            return
        self.pending.size = self.implications.size = 0
        self.merges_before.size = kept
        while self.merge_count > self.merges_before.items[kept]:
            self.merge_count -= 1
            merge = self.merges[self.merge_count]
            root = nodes[merge.joined].root
            nodes[merge.joined].next, nodes[root].next = nodes[root].next, nodes[merge.joined].next
            nodes[root].size -= nodes[merge.joined].size
            self._set_root(merge.joined, merge.joined)
            nodes[merge.a if nodes[merge.a].parent == merge.b else merge.b].parent = 0
            while self.signature_count > merge.signature_count:
                self.signature_count -= 1
                signature = &self.signatures[self.signature_count]
                self._bucket(signature.key)[0] = signature.older

    cdef int _blame(self, int a, int b, Ints* clause) except -1:
        """Append the negations of the literals that joined the two, and each unexplained pair."""
        cdef Node* nodes = self.nodes
        cdef int meeting, node
        self.stamp += 1
        cdef int64_t explanation = self.stamp
        while a:
            meeting = self._meeting_point(a, b)
            for node in (a, b):
                while node != meeting:
                    if nodes[node].explained != explanation:
                        nodes[node].explained = explanation
                        self._unfold(node, nodes[node].parent, nodes[node].reason, clause)
                    node = nodes[node].parent
            a, b = take_last(&self.unexplained), take_last(&self.unexplained)
        return 0

    cdef inline int _meeting_point(self, int a, int b) noexcept:
        """Both climb in turn, so the cost is that of the path between them."""
        self.stamp += 1
        while True:
            if a:
                if self.nodes[a].visited == self.stamp:
                    return a
                self.nodes[a].visited = self.stamp
                a = self.nodes[a].parent
            a, b = b, a

    cdef inline int _unfold(self, int a, int b, int reason, Ints* clause) except -1:
        """Blame an edge's literal, or queue the pairs of operands that it rests on."""
        cdef Node* one = &self.nodes[max(a, b)]
        cdef Node* other = &self.nodes[min(a, b)]
        if reason < CONGRUENT:
            return append(clause, -reason)
        append(&self.unexplained, one.left)
        if reason != REFLEXIVE:
            append(&self.unexplained, other.left if reason == CONGRUENT else other.right)
            append(&self.unexplained, other.right if reason == CONGRUENT else other.left)
        return append(&self.unexplained, one.right)

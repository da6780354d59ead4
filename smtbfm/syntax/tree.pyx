# cython: boundscheck=False, wraparound=False
"""The AST of one command: a flat array of cells in postorder, and Node, a view of one cell.

A subtree is the run of cells that ends at its root. So a node's last child is the cell before it,
and a child's elder sibling is the cell before that child's first. No object is made per token,
and nothing recurses, not even to free a tree.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport PyUnicode_1BYTE_DATA, PyUnicode_1BYTE_KIND, PyUnicode_KIND
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy

from sys import intern

cdef uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15ULL
cdef enum:
    RECENT_BITS = 14
    LONGEST_RECENT = 200


cdef inline uint64_t quick_hash(const unsigned char *chars, Py_ssize_t length) noexcept:
    """Takes eight characters at a time; the last eight may overlap those before them."""
    cdef uint64_t word = 0, mixed = 0
    cdef Py_ssize_t i
    if length < 8:
        for i in range(length):
            word = word << 8 | chars[i]
    else:
        for i in range(0, length - 8, 8):
            memcpy(&word, chars + i, 8)
            mixed = (mixed ^ word) * GOLDEN_RATIO
        memcpy(&word, chars + length - 8, 8)
    return (mixed ^ word ^ word >> 32) * GOLDEN_RATIO


cdef class Vocabulary:
    """The strings that one parser's trees share: the kinds, and the tokens seen lately."""

    def __cinit__(self, kinds):
        self.kinds = [intern(kind) for kind in kinds]
        self.recent = [""] * (1 << RECENT_BITS)

    cdef str piece(self, str source, Py_ssize_t start, Py_ssize_t end):
        """`source[start:end]`. Reusing a string saves making it, and hashing it for a look-up."""
        cdef Py_ssize_t length = end - start
        if PyUnicode_KIND(source) != PyUnicode_1BYTE_KIND or length > LONGEST_RECENT:
            return source[start:end]
        cdef const unsigned char *chars = PyUnicode_1BYTE_DATA(source) + start
        cdef size_t slot = quick_hash(chars, length) >> (64 - RECENT_BITS)
        cdef str text = <str>self.recent[slot]
        if len(text) != length or memcmp(PyUnicode_1BYTE_DATA(text), chars, length):
            text = self.recent[slot] = source[start:end]
        return text


cdef class Tree:
    def __dealloc__(self):
        PyMem_Free(self.cells)

    cdef int grow(self, Py_ssize_t capacity) except -1:
        cdef Cell *cells = <Cell *>PyMem_Realloc(self.cells, capacity * sizeof(Cell))
        if cells == NULL:
            raise MemoryError
        self.cells, self.capacity = cells, capacity
        return 0

    cdef Node node(self, Py_ssize_t index):
        cdef Node node = Node.__new__(Node)
        node.tree, node.index = self, index
        return node

    cdef str text(self, Py_ssize_t index):
        return self.vocabulary.piece(self.source, self.cells[index].start, self.cells[index].end)

    cdef str name(self, Py_ssize_t index):
        """A symbol without its bars, and without the escapes of pySMT's dialect."""
        cdef Cell cell = self.cells[index]
        if self.source[cell.start] != "|":
            return self.vocabulary.piece(self.source, cell.start, cell.end)
        cdef str name = self.vocabulary.piece(self.source, cell.start + 1, cell.end - 1)
        if self.kind(index) == "ESCAPED_SYMBOL":
            return "\\".join([piece.replace("\\|", "|") for piece in name.split("\\\\")])
        return name


cdef class Node:
    """A token or a rule. `kind` is its name in the grammar; offsets are in the command's text."""

    def __init__(self):
        raise TypeError("only a tree makes nodes")

    @property
    def kind(self):
        return self.tree.kind(self.index)

    @property
    def start(self):
        return self.tree.cells[self.index].start

    @property
    def text(self):
        """As written."""
        cdef Cell cell = self.tree.cells[self.index]
        return self.tree.source[cell.start:cell.end]

    @property
    def name(self):
        """What a symbol stands for: `|x|` and `x` are one name."""
        return self.tree.name(self.index)

    @property
    def children(self):
        cdef Py_ssize_t position, child = self.index - 1
        cdef list children = [None] * self.tree.child_count(self.index)
        for position in range(len(children) - 1, -1, -1):
            children[position] = self.tree.node(child)
            child = self.tree.first(child) - 1
        return children

    def __repr__(self):
        return f"<{self.kind} {self.text[:40]}>"

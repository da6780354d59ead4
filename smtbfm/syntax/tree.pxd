cimport cython


cdef struct Cell:
    int kind  # an index into `kinds`, where the terminals come first
    int start, end
    int size  # the number of cells in its subtree
    int child_count  # -1 for a token


@cython.final
@cython.no_gc
cdef class Vocabulary:
    cdef list kinds
    cdef list recent
    cdef str piece(self, str source, Py_ssize_t start, Py_ssize_t end)


@cython.final
@cython.no_gc
cdef class Tree:
    cdef Vocabulary vocabulary
    cdef str source
    cdef Cell *cells
    cdef Py_ssize_t count, capacity

    cdef int grow(self, Py_ssize_t capacity) except -1
    cdef Node node(self, Py_ssize_t index)
    cdef str text(self, Py_ssize_t index)
    cdef str name(self, Py_ssize_t index)

    cdef inline str kind(self, Py_ssize_t index):
        return <str>self.vocabulary.kinds[self.cells[index].kind]

    cdef inline Py_ssize_t child_count(self, Py_ssize_t index) noexcept:
        return self.cells[index].child_count

    cdef inline Py_ssize_t first(self, Py_ssize_t index) noexcept:
        return index - self.cells[index].size + 1


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Node:
    cdef readonly Tree tree
    cdef readonly Py_ssize_t index

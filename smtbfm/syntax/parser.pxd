cimport cython


@cython.final
@cython.no_gc
cdef class Node:
    cdef readonly str kind
    cdef readonly str text
    cdef readonly tuple children
    cdef readonly int start, end

"""Growable C arrays."""

from cpython.mem cimport PyMem_Realloc
from libc.string cimport memset


cdef inline int reserve(void* array, int* capacity, int needed, size_t item_size) except -1:
    """Make room for `needed` items in the array whose address is given. New items are zeros."""
    cdef int grown
    cdef char* items
    if needed > capacity[0]:
        grown = needed + needed // 2 + 2
        items = <char*>PyMem_Realloc((<void**>array)[0], grown * item_size)
        if items == NULL:
            raise MemoryError
        memset(items + capacity[0] * item_size, 0, (grown - capacity[0]) * item_size)
        (<void**>array)[0] = items
        capacity[0] = grown
    return 0

"""Growable C arrays."""

from cpython.mem cimport PyMem_Realloc
from libc.string cimport memset

cdef struct Ints:
    int* items
    int size, capacity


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


cdef inline int append(Ints* ints, int item) except -1:
    reserve(&ints.items, &ints.capacity, ints.size + 1, sizeof(int))
    ints.items[ints.size] = item
    ints.size += 1
    return 0


cdef inline int take_last(Ints* ints) noexcept:
    """Or 0 if there is none."""
    if ints.size == 0:
        return 0
    ints.size -= 1
    return ints.items[ints.size]

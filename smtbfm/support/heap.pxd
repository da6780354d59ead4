"""A binary heap of machine words, the least first."""

from libc.stdint cimport int64_t

from smtbfm.support.arrays cimport reserve

cdef struct Heap:
    int64_t* keys
    int count, capacity


cdef inline int push(Heap* heap, int64_t key) except -1:
    cdef int at = heap.count
    reserve(&heap.keys, &heap.capacity, at + 1, sizeof(int64_t))
    heap.count += 1
    while at and heap.keys[(at - 1) >> 1] > key:
        heap.keys[at] = heap.keys[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap.keys[at] = key
    return 0


cdef inline int64_t pop(Heap* heap) noexcept:
    """The heap is not empty."""
    cdef int at = 0, child = 1
    heap.count -= 1
    cdef int64_t least = heap.keys[0], last = heap.keys[heap.count]
    while child < heap.count:
        if child + 1 < heap.count and heap.keys[child + 1] < heap.keys[child]:
            child += 1
        if last <= heap.keys[child]:
            break
        heap.keys[at] = heap.keys[child]
        at, child = child, 2 * child + 1
    heap.keys[at] = last
    return least

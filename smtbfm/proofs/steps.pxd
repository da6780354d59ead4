cimport cython


@cython.final
@cython.no_gc
cdef class Expression:
    cdef readonly str op
    cdef readonly tuple args
    cdef readonly int id
    cdef public object meaning
    cdef public int height, parents


@cython.final
@cython.no_gc
cdef class Step:
    cdef int* literals  # followed by the pivots
    cdef int size
    cdef readonly tuple rule, premises
    cdef int uses, name  # scratch for printing.pyx


cdef Step new_step(int size, int pivot_count)
cpdef Step axiom(tuple rule, clause)

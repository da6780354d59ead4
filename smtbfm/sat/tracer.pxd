cimport cython
from libc.stdint cimport int64_t

cdef enum:
    INPUT = -1  # in place of a count of antecedents

cdef struct Header:  # followed by the literals, and then the ids of the antecedents
    int size
    int antecedent_count

cdef struct Callbacks:  # CaDiCaL's class Tracer; interface.pxd explains the layout
    void** methods
    void* owner


@cython.final
cdef class Tracer:
    cdef Callbacks callbacks
    cdef int* log
    cdef int64_t log_size, log_capacity
    cdef int64_t* starts  # by a clause's id, where its Header is in the log
    cdef int id_capacity
    cdef int last_conclusion
    cdef bint is_out_of_memory

    cdef int append(self, int64_t id, int* literals, int size, int64_t* ids, int count) except -1

    cdef inline Header* clause(self, int id) noexcept:
        return <Header*>(self.log + self.starts[id])


cdef inline int* literals_of(Header* clause) noexcept:
    return <int*>(clause + 1)


cdef inline int* antecedents_of(Header* clause) noexcept:
    return literals_of(clause) + clause.size

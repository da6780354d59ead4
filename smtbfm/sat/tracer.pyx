"""Keeps every clause that CaDiCaL is given or derives, with the clauses that it came from.

The log only grows, so the id of a conclusion stays good through later solves.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport INT32_MAX, int64_t
from libc.string cimport memcpy

from smtbfm.sat.interface cimport Bool, Literals
from smtbfm.support.arrays cimport reserve

cdef struct Ids:  # a std::vector<int64_t>
    int64_t* begin
    int64_t* end

cdef enum:  # places in the table of methods
    ADD_ORIGINAL_CLAUSE = 2
    ADD_DERIVED_CLAUSE = 3
    ADD_ASSUMPTION_CLAUSE = 15
    CONCLUDE_UNSAT = 16
    METHOD_COUNT = 20


@cython.final
cdef class Tracer:
    """It must outlive the solver that it is connected to."""

    def __dealloc__(self):
        PyMem_Free(self.log)
        PyMem_Free(self.starts)

    @property
    def handle(self):
        self.callbacks = Callbacks(&METHODS[0], <void*>self)
        return PyCapsule_New(&self.callbacks, NULL, NULL)

    @property
    def conclusion(self):
        """The id of the last clause that was concluded: the negations of some assumptions."""
        if self.is_out_of_memory:
            raise MemoryError
        return self.last_conclusion

    def literals(self, int id):
        cdef Header* clause = self.clause(id)
        return tuple([literals_of(clause)[i] for i in range(clause.size)])

    def antecedents(self, int id):
        """The ids of the clauses that give a unit each, and then a conflict. None for an input."""
        cdef Header* clause = self.clause(id)
        if clause.antecedent_count == INPUT:
            return None
        return [antecedents_of(clause)[i] for i in range(clause.antecedent_count)]

    cdef int append(self, int64_t id, int* literals, int size, int64_t* ids, int count) except -1:
        cdef int64_t end = self.log_size + 2 + size + max(count, 0)
        cdef void* grown
        if id > INT32_MAX // 2:
            raise MemoryError
        reserve(&self.starts, &self.id_capacity, id + 1, sizeof(int64_t))
        if end > self.log_capacity:
            grown = PyMem_Realloc(self.log, 2 * end * sizeof(int))
            if grown == NULL:
                raise MemoryError
            self.log, self.log_capacity = <int*>grown, 2 * end
        self.starts[id], self.log_size = self.log_size, end
        cdef Header* clause = self.clause(id)
        clause[0] = Header(size, count)
        if size:
            memcpy(literals_of(clause), literals, size * sizeof(int))
        for i in range(count):
            antecedents_of(clause)[i] = ids[i]
        return 0


cdef void keep(Callbacks* this, int64_t id, Literals* clause, Ids* antecedents) noexcept:
    cdef Tracer self = <Tracer>this.owner
    cdef int64_t* ids = antecedents.begin if antecedents else NULL
    cdef int count = antecedents.end - ids if antecedents else INPUT
    try:
        self.append(id, clause.begin, clause.end - clause.begin, ids, count)
    except MemoryError:
        self.is_out_of_memory = True


cdef void add_original_clause(
    Callbacks* this, int64_t id, Bool redundant, Literals* clause, Bool restored
) noexcept:
    if not restored:  # such a one comes back under the id that it had
        keep(this, id, clause, NULL)


cdef void add_derived_clause(
    Callbacks* this, int64_t id, Bool redundant, int witness, Literals* clause, Ids* antecedents
) noexcept:
    keep(this, id, clause, antecedents)


cdef void conclude_unsat(Callbacks* this, int kind, Ids* conclusions) noexcept:
    (<Tracer>this.owner).last_conclusion = conclusions.begin[0]


cdef void ignore(Callbacks* this) noexcept:
    pass


cdef void* METHODS[METHOD_COUNT]
for place in range(METHOD_COUNT):
    METHODS[place] = <void*>ignore
METHODS[<int>ADD_ORIGINAL_CLAUSE] = <void*>add_original_clause
METHODS[<int>ADD_DERIVED_CLAUSE] = <void*>add_derived_clause
METHODS[<int>ADD_ASSUMPTION_CLAUSE] = <void*>keep
METHODS[<int>CONCLUDE_UNSAT] = <void*>conclude_unsat

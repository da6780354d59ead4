"""The two kinds of node in a proof: its terms, and its steps."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc


@cython.final
@cython.no_gc
cdef class Expression:
    """A term token for token: `(op args...)`, or just `op`. Its id exceeds those of its args.

    A literal is the id of a Boolean expression, or the negation of that id.
    """

    def __init__(self, str op, tuple args, int id):
        self.op, self.args, self.id = op, args, id

    def __repr__(self):
        return f"Expression({self.op!r} #{self.id})"


@cython.final
@cython.no_gc
cdef class Step:
    """A clause with its proof: either a `rule` and that rule's arguments, or a chain.

    A chain starts from `premises[0]`, and resolves it with each other premise in turn. `pivots[i]`
    is the literal that `premises[i + 1]` loses.
    """

    def __dealloc__(self):
        PyMem_Free(self.literals)

    @property
    def clause(self):
        return [self.literals[i] for i in range(self.size)]

    @property
    def pivots(self):
        return [self.literals[self.size + i] for i in range(len(self.premises) - 1)]


cdef Step new_step(int size, int pivot_count):
    cdef Step step = Step.__new__(Step)
    step.literals = <int*>PyMem_Malloc((size + pivot_count) * sizeof(int))
    if step.literals == NULL:
        raise MemoryError
    step.size = size
    step.premises = ()
    return step


cpdef Step axiom(tuple rule, clause):
    """A step with no premises. The clause may repeat a literal."""
    if len(clause) > 2 or (len(clause) == 2 and clause[0] == clause[1]):
        clause = dict.fromkeys(clause)
    cdef Step step = new_step(len(clause), 0)
    cdef int i = 0
    for literal in clause:
        step.literals[i] = literal
        i += 1
    step.rule = rule
    return step

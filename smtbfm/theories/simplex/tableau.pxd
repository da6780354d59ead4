cimport cython
from libc.stdint cimport int64_t

from smtbfm.support.heap cimport Heap
from smtbfm.numbers.integers cimport Int

cdef enum State:
    NONBASIC
    BASIC
    DORMANT

cdef enum:
    LOWER = 0
    UPPER = 1
    STALE = 0

cdef struct Entry:
    int var
    int slot  # where this entry's Cell is in the column of `var`
    Int coeff

cdef struct Cell:
    int basic
    int position  # where this cell's Entry is in the row of `basic`

cdef struct Variable:
    Int real  # the value is (real + delta * an infinitesimal) / den
    Int delta
    Int den
    int[2] bound  # the tightest bound on each side, or 0
    State state
    bint is_candidate
    Entry* row
    Cell* column
    int length, row_capacity
    int height, column_capacity
    Entry* form  # of a slack: `form_den * slack = sum(coeff * entry.var)`, over originals
    Int form_den
    int form_length
    int* slacks  # of an original: those whose form holds it
    int slack_count, slack_capacity
    int64_t evaluated_in  # of a dormant slack: the number of that sweep, or STALE
    int64_t evaluation_work  # of a dormant slack: the entries summed since it last had a row
    bint has_moved  # of an original: since the last sweep
    bint is_reported  # of an original: its value, since it last changed
    int mark  # scratch, 0 between operations


cdef inline bint is_bounded(Variable* variable) noexcept:
    return (variable.bound[LOWER] | variable.bound[UPPER]) != 0


cdef inline int64_t estimated_length(Variable* variables, Variable* slack) noexcept:
    """Of the row that a dormant slack would get, if no entries merged."""
    cdef int64_t length = 0
    for i in range(slack.form_length):
        length += max(1, variables[slack.form[i].var].length)
    return length


cdef class Tableau:
    cdef Variable* vars
    cdef int size, capacity
    cdef Heap candidates
    cdef bint by_index
    cdef int* moved  # the originals with `has_moved`
    cdef int moved_count, moved_capacity
    cdef bint never_drops_rows
    cdef bint keeps_awake  # whether a pivot updates the rows of bounded slacks, or drops them
    cdef readonly int64_t work, entries

    @cython.final
    cdef int add_candidate(self, int var) except -1
    @cython.final
    cdef int next_candidate(self) noexcept
    cdef int order_candidates(self, bint by_index) except -1
    cdef int move(self, int var, Int real, Int delta) except -1
    cdef int pivot(self, int leaving, int position, Int real, Int delta) except -1
    cdef int wake(self, int slack) except -1

    @cython.final
    cdef inline int _append(self, int basic, int var, Int coeff) except -1
    @cython.final
    cdef inline int _link(self, int basic, int position) except -1
    @cython.final
    cdef inline void _unlink(self, Entry* entry) noexcept
    @cython.final
    cdef inline void _remove(self, int basic, int position) noexcept
    @cython.final
    cdef void _drop_row(self, int basic) noexcept
    @cython.final
    cdef inline int _changed(self, int var) except -1
    @cython.final
    cdef int _substitute(self, int basic, int position, Int old_real, Int old_delta) except -1

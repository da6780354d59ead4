cimport cython

from smtbfm.checker.reader cimport Expression, Word


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Step:
    cdef str rule
    cdef Py_ssize_t index
    cdef object pivot, first
    cdef Word name
    cdef list hidden


@cython.final
cdef class ProofChecker:
    cdef object parser, terms
    cdef Expression source
    cdef object is_asserted, first_idle_step
    cdef list stack
    cdef readonly Py_ssize_t idle_steps

    cpdef clause(self)
    cdef named_clause(self, Word word)
    @cython.locals(step=Step, source=Expression, name=Word, rule=str)
    cdef begin(self)
    cdef bind(self, Step step, Word name, meaning)
    cdef add_premise(self, Step step, clause)
    @cython.locals(result=set, has_pivots=bint)
    cdef resolve(self, Step step, first, second)
    cdef leaf(self, str rule, Py_ssize_t index)
    @cython.locals(kind=Py_UCS4)
    cdef list arguments(self, str kinds)

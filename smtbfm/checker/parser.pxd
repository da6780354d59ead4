cimport cython

from smtbfm.checker.reader cimport Expression, Word
from smtbfm.checker.terms cimport Term, Terms


@cython.final
@cython.no_gc
cdef class Frame:
    cdef str head
    cdef object detail
    cdef list parts


@cython.final
cdef class Parser:
    cdef readonly Expression source
    cdef readonly Terms terms
    cdef object scope
    cdef str role

    @cython.locals(stack=list)
    cpdef Term term(self)
    cpdef Term formula(self)
    cdef Term leaf(self, Word word)
    cdef tuple head_of(self, Word word)
    cdef Term begin(self, list stack)
    @cython.locals(frame=Frame, source=Expression)
    cdef Term add_part(self, list stack, Term term)

cimport cython


@cython.final
@cython.no_gc
cdef class Word:
    cdef readonly str text, kind
    cdef public Py_ssize_t uses
    cdef public object meaning


@cython.final
cdef class Expression:
    cdef readonly Py_ssize_t start, end
    cdef readonly list words
    cdef readonly bint is_whole
    cdef public Py_ssize_t cursor

    cpdef Word peek(self)
    cpdef Word next(self)
    cpdef bint accept(self, Word word) except -1
    cpdef expect(self, Word word)
    cpdef Word take(self, str kind)


@cython.locals(position=Py_ssize_t, end=Py_ssize_t, depth=Py_ssize_t, vocabulary=dict, word=Word)
cpdef Expression read_expression(str text, Py_ssize_t start)
cdef Word new_word(str spelling, dict vocabulary)
cdef str kind_of(str spelling)
@cython.locals(character=Py_UCS4, in_comment=bint)
cdef Py_ssize_t skip_blanks(str text, Py_ssize_t position) except -1
@cython.locals(first=Py_UCS4, end=Py_ssize_t)
cdef Py_ssize_t token_end(str text, Py_ssize_t position) except -1

"""The callbacks through which CaDiCaL consults the simplex.

An exception must never reach PySAT, which would search on without the theory. So a callback keeps
it in `error` and refutes `guard`, a variable that every solve assumes; the solve then ends at once.
"""

cimport cython
from libc.string cimport strcmp

from smtbfm.simplex.simplex cimport Simplex

cdef extern from "Python.h":
    ctypedef object (*getattrfunc)(object, char*)
    ctypedef struct TypeSlots "PyTypeObject":
        getattrfunc tp_getattr

cdef enum:
    CHECKS_BETWEEN_POLLS = 256

cdef list NOTHING = []


@cython.final
cdef class Propagator:
    cdef Simplex simplex
    cdef object poll
    cdef int guard
    cdef unsigned int checks
    cdef list lemma
    cdef bint refuted
    cdef readonly object error

    def __init__(self, Simplex simplex, poll, int guard):
        self.simplex = simplex
        self.poll = poll
        self.guard = guard

    def on_assignment(self, int literal, fixed, /):
        try:
            self.simplex.assign(literal)
        except MemoryError as error:
            self.error = error

    def on_new_level(self):
        try:
            self.simplex.new_level()
        except MemoryError as error:
            self.error = error

    def on_backtrack(self, int level, /):
        if self.error is None:
            self.simplex.backtrack(level)

    def propagate(self):
        return NOTHING

    def decide(self):
        return 0

    def check_model(self, model, /):
        self.lemma = self.next_lemma()
        return self.lemma is None

    def add_clause(self):
        lemma, self.lemma = self.lemma or self.next_lemma(), None
        return lemma or NOTHING

    cdef list next_lemma(self):
        if self.error is None:
            try:
                self.checks += 1
                if self.checks % CHECKS_BETWEEN_POLLS == 0:
                    self.poll()
                return self.simplex.check()
            except BaseException as error:
                self.error = error
        if self.refuted:
            return None
        self.refuted = True
        return [-self.guard]


cdef tuple NAMES = (
    b"on_assignment",
    b"propagate",
    b"add_clause",
    b"decide",
    b"on_new_level",
    b"on_backtrack",
    b"check_model",
)


@cython.final
cdef class Callbacks:
    """A propagator's methods, found by their C names.

    PySAT looks each method up by a C string at every call. Answering in the type's `tp_getattr`
    slot saves making a Python string, hashing it and binding a method, which is most of a call.
    """

    cdef tuple methods

    def __init__(self, Propagator propagator):
        self.methods = tuple([getattr(propagator, name.decode()) for name in NAMES])


cdef object find_method(object callbacks, char* name):
    cdef const char* candidate
    for i in range(len(NAMES)):
        candidate = <bytes>NAMES[i]
        if candidate[0] == name[0] and strcmp(candidate, name) == 0:
            return (<Callbacks>callbacks).methods[i]
    raise AttributeError(name.decode())


(<TypeSlots*>Callbacks).tp_getattr = find_method

"""The callbacks through which CaDiCaL consults the simplex.

CaDiCaL calls them directly. PySAT's own bridge makes a Python call for each literal, and keeps
every lemma for ever.

An exception cannot pass through CaDiCaL. So a callback keeps it in `error`, the others fall silent,
and the solve is told to end. Whatever it then answers means nothing.
"""

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport INT64_MAX, int64_t
from posix.dlfcn cimport RTLD_LAZY, dlopen, dlsym

from smtbfm.sat.interface cimport (
    Bool, Connect, ExternalPropagator, Literals, PropagatorMethods, Terminator, TerminatorMethods
)
from smtbfm.theories.simplex.simplex cimport Simplex

import os

import pysolvers

cdef enum:
    QUESTIONS_BETWEEN_POLLS = 16
    LONGEST_PERMANENT_LEMMA = 2


@cython.final
cdef class Propagator:
    """It must outlive the solver that it is connected to."""

    cdef ExternalPropagator as_propagator
    cdef Terminator as_terminator
    cdef Simplex simplex
    cdef object poll
    cdef unsigned int questions
    cdef int64_t last_conflict
    cdef readonly object error

    def __init__(self, Simplex simplex, poll, handle):
        self.simplex = simplex
        self.poll = poll
        self.as_propagator = ExternalPropagator(&PROPAGATOR_METHODS, False, True, <void*>self)
        self.as_terminator = Terminator(&TERMINATOR_METHODS, <void*>self)
        solver = PyCapsule_GetPointer(handle, NULL)
        connect_propagator(solver, &self.as_propagator)
        connect_terminator(solver, &self.as_terminator)

    def limit_conflicts(self, count):
        """End the next solve after that many conflicts of the simplex, or never for zero."""
        self.last_conflict = min(self.simplex.conflicts + count, INT64_MAX) if count else INT64_MAX

    cdef bint has_lemma(self) noexcept:
        if self.error is None:
            try:
                return self.simplex.lemma_size or self.simplex.check()
            except BaseException as error:
                self.error = error
        return False


cdef void notify_assignment(ExternalPropagator* this, Literals* literals) noexcept:
    try:
        (<Propagator>this.owner).simplex.assign(literals.begin, literals.end - literals.begin)
    except MemoryError as error:
        (<Propagator>this.owner).error = error


cdef void notify_new_decision_level(ExternalPropagator* this) noexcept:
    try:
        (<Propagator>this.owner).simplex.new_level()
    except MemoryError as error:
        (<Propagator>this.owner).error = error


cdef void notify_backtrack(ExternalPropagator* this, size_t level) noexcept:
    if (<Propagator>this.owner).error is None:
        (<Propagator>this.owner).simplex.backtrack(level)


cdef Bool check_found_model(ExternalPropagator* this, Literals* model) noexcept:
    return not (<Propagator>this.owner).has_lemma()


cdef int no_literal(ExternalPropagator* this) noexcept:
    return 0


cdef Bool has_external_clause(ExternalPropagator* this, Bool* is_forgettable) noexcept:
    cdef Propagator self = <Propagator>this.owner
    cdef bint found = self.has_lemma()
    is_forgettable[0] = self.simplex.lemma_size > LONGEST_PERMANENT_LEMMA
    return found


cdef int add_external_clause_lit(ExternalPropagator* this) noexcept:
    return (<Propagator>this.owner).simplex.take_from_lemma()


cdef Bool terminate(Terminator* this) noexcept:
    """CaDiCaL asks every few decisions, and during inprocessing."""
    cdef Propagator self = <Propagator>this.owner
    self.questions += 1
    if self.questions % QUESTIONS_BETWEEN_POLLS == 0 and self.error is None:
        try:
            self.poll()
        except BaseException as error:
            self.error = error
    return self.error is not None or self.simplex.conflicts >= self.last_conflict


cdef PropagatorMethods PROPAGATOR_METHODS
PROPAGATOR_METHODS.notify_assignment = notify_assignment
PROPAGATOR_METHODS.notify_new_decision_level = notify_new_decision_level
PROPAGATOR_METHODS.notify_backtrack = notify_backtrack
PROPAGATOR_METHODS.check_found_model = check_found_model
PROPAGATOR_METHODS.decide = no_literal
PROPAGATOR_METHODS.propagate = no_literal
PROPAGATOR_METHODS.has_external_clause = has_external_clause
PROPAGATOR_METHODS.add_external_clause_lit = add_external_clause_lit

cdef TerminatorMethods TERMINATOR_METHODS
TERMINATOR_METHODS.terminate = terminate


cdef Connect find_method(bytes mangled_name) except NULL:
    path, symbol = os.fsencode(pysolvers.__file__), b"_ZN10CaDiCaL3006Solver" + mangled_name
    cdef void* library = dlopen(path, RTLD_LAZY)
    cdef void* method = dlsym(library, symbol) if library != NULL else NULL
    if method == NULL:
        raise ImportError("this build of python-sat does not export CaDiCaL 3.0")
    return <Connect>method


cdef Connect connect_propagator = find_method(
    b"27connect_external_propagatorEPNS_18ExternalPropagatorE"
)
cdef Connect connect_terminator = find_method(b"18connect_terminatorEPNS_10TerminatorE")

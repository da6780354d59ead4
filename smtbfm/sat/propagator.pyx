# cython: boundscheck=False, wraparound=False
"""What a theory must offer, and the callbacks through which CaDiCaL consults the theories.

CaDiCaL calls them directly. PySAT's own bridge makes a Python call for each literal, and keeps
every lemma for ever.

An exception cannot pass through CaDiCaL. So a callback keeps it in `error`, the others fall silent,
and the solve is told to end. Whatever it then answers means nothing.
"""

cimport cython
from cpython.mem cimport PyMem_Free

from smtbfm.sat.interface cimport Bool, Literals, PropagatorMethods, TerminatorMethods
from smtbfm.support.arrays cimport reserve, take_last

cdef enum:
    QUESTIONS_BETWEEN_POLLS = 16
    LONGEST_PERMANENT_LEMMA = 2
    REASON_ROOM = 64


cdef class Theory:
    """Follows CaDiCaL's trail, and speaks to it and to other theories only in literals."""

    cdef int assign(self, int* literals, int count) except -1:
        """These have become true. They may be another theory's."""
        return 0

    cdef int new_level(self) except -1:
        return 0

    cdef void backtrack(self, int level) noexcept:
        pass

    cdef bint check(self, Ints* lemma, bint is_final) except -1:
        """Whether it has appended a valid clause that the trail falsifies. `is_final` says that
        every variable is assigned."""
        return False

    cdef int implied(self) noexcept:
        """After a check with no lemma: the next literal that the trail implies, or 0."""
        return 0

    cdef int explain(self, int literal, Ints* reason) except -1:
        """Append the valid clause by which that literal, which is one of its own, was implied."""
        raise NotImplementedError


@cython.final
cdef class Propagator:
    """It must outlive the solver that it is connected to."""

    def __init__(self, poll):
        self.theories = []
        self.poll = poll
        self.as_propagator = ExternalPropagator(&PROPAGATOR_METHODS, False, True, <void*>self)
        self.as_terminator = Terminator(&TERMINATOR_METHODS, <void*>self)
        reserve(&self.reason.items, &self.reason.capacity, REASON_ROOM, sizeof(int))

    def __dealloc__(self):
        PyMem_Free(self.lemma.items)
        PyMem_Free(self.reason.items)
        PyMem_Free(self.implier.items)

    cdef int add(self, Theory theory) except -1:
        for _ in range(self.level):
            theory.new_level()
        self.theories.append(theory)
        return 0

    cdef bint has_lemma(self, bint is_final) noexcept:
        if self.error is not None:
            return False
        if self.lemma.size:
            return True
        try:
            for theory in self.theories:
                if (<Theory>theory).check(&self.lemma, is_final):
                    self.conflicts += 1
                    return True
        except BaseException as error:
            self.error = error
        return False


cdef void notify_assignment(ExternalPropagator* this, Literals* literals) noexcept:
    try:
        for theory in (<Propagator>this.owner).theories:
            (<Theory>theory).assign(literals.begin, literals.end - literals.begin)
    except MemoryError as error:
        (<Propagator>this.owner).error = error


cdef void notify_new_decision_level(ExternalPropagator* this) noexcept:
    (<Propagator>this.owner).level += 1
    try:
        for theory in (<Propagator>this.owner).theories:
            (<Theory>theory).new_level()
    except MemoryError as error:
        (<Propagator>this.owner).error = error


cdef void notify_backtrack(ExternalPropagator* this, size_t level) noexcept:
    cdef Propagator self = <Propagator>this.owner
    self.level = min(self.level, <int>level)
    if self.error is None:
        for theory in self.theories:
            (<Theory>theory).backtrack(level)


cdef Bool check_found_model(ExternalPropagator* this, Literals* model) noexcept:
    return not (<Propagator>this.owner).has_lemma(True)


cdef int no_decision(ExternalPropagator* this) noexcept:
    return 0


cdef int propagate(ExternalPropagator* this) noexcept:
    cdef Propagator self = <Propagator>this.owner
    cdef int index, literal
    if self.has_lemma(False) or self.error is not None:
        return 0
    for index in range(len(self.theories)):
        literal = (<Theory>self.theories[index]).implied()
        if literal:
            self.implier.items[abs(literal)] = index
            return literal
    return 0


cdef int add_reason_clause_lit(ExternalPropagator* this, int literal) noexcept:
    cdef Propagator self = <Propagator>this.owner
    if not self.is_explaining:
        try:
            theory = <Theory>self.theories[self.implier.items[abs(literal)]]
            theory.explain(literal, &self.reason)
        except BaseException as error:
            self.error = error
            self.reason.items[0], self.reason.size = literal, 1  # CaDiCaL aborts without it
    literal = take_last(&self.reason)
    self.is_explaining = literal != 0
    return literal


cdef Bool has_external_clause(ExternalPropagator* this, Bool* is_forgettable) noexcept:
    cdef Propagator self = <Propagator>this.owner
    cdef bint found = self.has_lemma(False)
    is_forgettable[0] = self.lemma.size > LONGEST_PERMANENT_LEMMA
    return found


cdef int add_external_clause_lit(ExternalPropagator* this) noexcept:
    return take_last(&(<Propagator>this.owner).lemma)


cdef Bool terminate(Terminator* this) noexcept:
    """CaDiCaL asks every few decisions, and during inprocessing."""
    cdef Propagator self = <Propagator>this.owner
    self.questions += 1
    if self.questions % QUESTIONS_BETWEEN_POLLS == 0 and self.error is None:
        try:
            self.poll()
        except BaseException as error:
            self.error = error
    return self.error is not None or self.conflicts >= self.last_conflict


cdef PropagatorMethods PROPAGATOR_METHODS
PROPAGATOR_METHODS.notify_assignment = notify_assignment
PROPAGATOR_METHODS.notify_new_decision_level = notify_new_decision_level
PROPAGATOR_METHODS.notify_backtrack = notify_backtrack
PROPAGATOR_METHODS.check_found_model = check_found_model
PROPAGATOR_METHODS.decide = no_decision
PROPAGATOR_METHODS.propagate = propagate
PROPAGATOR_METHODS.add_reason_clause_lit = add_reason_clause_lit
PROPAGATOR_METHODS.has_external_clause = has_external_clause
PROPAGATOR_METHODS.add_external_clause_lit = add_external_clause_lit

cdef TerminatorMethods TERMINATOR_METHODS
TERMINATOR_METHODS.terminate = terminate

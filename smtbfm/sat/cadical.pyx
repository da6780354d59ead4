# distutils: language = c++
"""One live CaDiCaL, out of PySAT's extension module.

This calls the C++ methods by their linker names. PySAT's own wrappers take longer to import than
most files take to solve, install a SIGINT handler that crashes in a callback, and let
`std::bad_alloc` abort the process. Here it becomes MemoryError, which is why this module is C++.
"""

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport INT64_MAX, int64_t
from libc.stdlib cimport calloc, free
from libcpp cimport bool as Bool
from posix.dlfcn cimport RTLD_LAZY, dlopen, dlsym

from smtbfm.sat.propagator cimport Propagator, Theory
from smtbfm.support.arrays cimport reserve

import os

from smtbfm.support.errors import MissingDependency

cdef extern from *:
    """
    #include <exception>
    /* A thread's first exception needs memory for the run-time's own state: take it in advance. */
    static void prepare_to_throw(void) { volatile bool is = std::current_exception() != nullptr; }
    """
    void prepare_to_throw()

ctypedef void (*Action)(void*) except +
ctypedef int (*Search)(void*) except +
ctypedef int64_t (*Count)(void*) except +
ctypedef void (*OnLiteral)(void*, int) except +
ctypedef int (*Declare)(void*, int) except +
ctypedef int (*Value)(void*, int, Bool) except +
ctypedef Bool (*Test)(void*, int) except +
ctypedef Bool (*Setting)(void*, const char*, int) except +
ctypedef void (*Connect)(void*, void*) except +
ctypedef void (*Trace)(void*, void*, Bool antecedents, Bool finalize) except +
ctypedef Bool (*IsOption)(const char*) except +

SETTINGS = {
    "factor": 0,  # it would invent variables whose numbers collide with ours
    "lucky": 0,  # these two look for models behind the theories' backs
    "walk": 0,
    "ilb": 0,  # reusing the trail between solves misbehaves with a propagator
    "exteagerreasons": 0,  # ask a theory only for the reasons that a conflict needs
    "phase": 0,  # resolvent clauses are Horn, so false is the cheap value
}
UNUSABLE = "python-sat with CaDiCaL 3.0 is needed: pip install 'python-sat>=1.9.dev3,<=1.9.dev24'"

cdef enum:
    CLAUSES_BETWEEN_POLLS = 4096
    SOLVER_BYTES = 1024  # many times the size of CaDiCaL's facade, which points to all else
    SATISFIABLE = 10


cdef void* open_library() except NULL:
    try:
        import pysolvers
    except ImportError:
        raise MissingDependency(UNUSABLE) from None
    path = os.fsencode(pysolvers.__file__)
    cdef void* library = dlopen(path, RTLD_LAZY)
    if library == NULL:
        raise MissingDependency(UNUSABLE)
    return library


cdef void* method(bytes name, bytes qualifier=b"") except NULL:
    symbol = b"_ZN" + qualifier + b"10CaDiCaL3006Solver" + name
    cdef void* address = dlsym(library, symbol)
    if address == NULL:
        raise MissingDependency(UNUSABLE)
    return address


cdef void* library = open_library()
cdef Action construct = <Action>method(b"C1Ev")
cdef Action destruct = <Action>method(b"D1Ev")
cdef IsOption is_option = <IsOption>method(b"15is_valid_optionEPKc")
cdef Setting set_option = <Setting>method(b"3setEPKci")
cdef Setting set_limit = <Setting>method(b"5limitEPKci")
cdef Connect connect_propagator = <Connect>method(
    b"27connect_external_propagatorEPNS_18ExternalPropagatorE"
)
cdef Connect connect_terminator = <Connect>method(b"18connect_terminatorEPNS_10TerminatorE")
cdef Trace connect_tracer = <Trace>method(b"20connect_proof_tracerEPNS_6TracerEbb")
cdef Action conclude = <Action>method(b"8concludeEv")
cdef Declare declare = <Declare>method(b"22declare_more_variablesEi")
cdef OnLiteral observe = <OnLiteral>method(b"16add_observed_varEi")
cdef OnLiteral add = <OnLiteral>method(b"3addEi")
cdef OnLiteral assume = <OnLiteral>method(b"6assumeEi")
cdef OnLiteral set_phase = <OnLiteral>method(b"5phaseEi")
cdef Search search = <Search>method(b"5solveEv")
cdef Value value = <Value>method(b"3valEib")
cdef Test has_failed = <Test>method(b"6failedEi")
cdef Count count_conflicts = <Count>method(b"9conflictsEv", b"K")
cdef Count count_decisions = <Count>method(b"9decisionsEv", b"K")


def read_settings(str text):
    """CaDiCaL's options from `name=value,name=value`. Raises ValueError, which says why not."""
    settings = {}
    for setting in filter(None, text.split(",")):
        name, _, number = setting.partition("=")
        if not (name.isascii() and name.isalnum() and is_option(name.encode())):
            raise ValueError(f"CaDiCaL has no option {name[:40]!r}")
        if not (number.isascii() and number.removeprefix("-").isdigit() and len(number) < 10):
            raise ValueError(f"expected {name}=N with a whole number, not {setting[:40]!r}")
        if name in ("factor", "lucky", "walk", "ilb") and int(number):
            raise ValueError(f"CaDiCaL's {name} does not work with a theory")
        settings[name] = int(number)
    return settings


@cython.final
@cython.no_gc_clear
cdef class Sat:
    """Clauses wait in `clauses` until the next solve, so adding one never voids a model or core.

    After an exception this solver must be closed.
    """

    cdef void* solver
    cdef Propagator propagator
    cdef Py_ssize_t sent_count
    cdef int sent_variables
    cdef object tracer
    cdef readonly dict stand_in
    cdef list to_observe, to_prefer
    cdef list assumptions  # of the last solve
    cdef readonly object poll
    cdef readonly list clauses
    cdef readonly list sent  # if they are to be dumped
    cdef readonly int variable_count
    cdef readonly int64_t decisions, conflicts  # CaDiCaL tells them only between solves

    def __init__(self, options, poll, tracer=None):
        self.poll, self.tracer = poll, tracer
        self.clauses, self.to_observe, self.to_prefer, self.stand_in = [], [], [], {}
        self.sent = [] if options.dump_cnf else None
        self.propagator = Propagator(poll)
        prepare_to_throw()
        cdef void* room = calloc(1, SOLVER_BYTES)
        if room == NULL:
            raise MemoryError
        construct(room)
        self.solver = room
        seed = options.random_seed % 2**30
        for name, number in {**SETTINGS, "seed": seed, **read_settings(options.cadical)}.items():
            set_option(self.solver, name.encode(), number)
        if tracer is not None:
            connect_tracer(self.solver, PyCapsule_GetPointer(tracer.handle, NULL), True, False)
        connect_propagator(self.solver, &self.propagator.as_propagator)
        connect_terminator(self.solver, &self.propagator.as_terminator)

    def __dealloc__(self):
        self._free()

    def close(self):
        self._free()
        # The traceback of its error leads back here, and that cycle would keep the whole pipeline.
        self.propagator = None

    cdef int _free(self) except -1:
        cdef void* solver = self.solver
        self.solver = NULL
        if solver != NULL:
            destruct(solver)
            free(solver)
        return 0

    def clause_count(self):
        return self.sent_count + len(self.clauses)

    def add_theory(self, Theory theory not None):
        """It hears only of later assignments. Theories are consulted in the order of adding."""
        self.propagator.add(theory)

    def new_variable(self):
        self.variable_count += 1
        return self.variable_count

    def add_all(self, clauses):
        self.clauses += clauses

    def add_implied(self, premises, clauses):
        cdef list negated = [-literal for literal in premises]
        self.clauses += [(*negated, *clause) for clause in clauses]

    def prefer(self, literal):
        """Make it true whenever its variable is decided."""
        self.to_prefer.append(literal)

    def observed(self, variable):
        """An equivalent variable whose assignments the theories see."""
        stand_in = self.stand_in.get(variable)
        if stand_in is None:
            stand_in = variable
            if variable <= self.sent_variables:
                # CaDiCaL may have simplified it away, and then observing it would abort.
                stand_in = self.new_variable()
                self.clauses += [(-variable, stand_in), (variable, -stand_in)]
            self.stand_in[variable] = stand_in
            self.to_observe.append(stand_in)
        return stand_in

    def solve(self, list assumptions, max_conflicts=0):
        """Whether the clauses have a model, or None if the conflicts run out."""
        cdef Propagator propagator = self.propagator
        prepare_to_throw()
        self._send()
        self.assumptions = assumptions
        for literal in assumptions:
            assume(self.solver, literal)
        propagator.last_conflict = INT64_MAX
        if max_conflicts:  # CaDiCaL counts only its own
            propagator.last_conflict = propagator.conflicts + <int>min(max_conflicts, 2**30)
            set_limit(self.solver, b"conflicts", min(max_conflicts, 2**30))
        cdef int outcome = search(self.solver)
        self.decisions, self.conflicts = count_decisions(self.solver), count_conflicts(self.solver)
        if propagator.error is not None:
            raise propagator.error
        return outcome == SATISFIABLE if outcome else None

    def is_true(self, int literal):
        """In the model of the last solve."""
        return value(self.solver, abs(literal), True) == literal

    def enter_truths(self, list pairs, dict values):
        """Give the first of each pair the truth of the second, a variable."""
        cdef int variable
        for key, variable in pairs:
            values[key] = value(self.solver, variable, True) > 0

    def failed(self):
        """The assumptions that the last refutation used."""
        return {literal for literal in self.assumptions if has_failed(self.solver, literal)}

    def conclusion(self):
        """The id that the tracer has for the last refutation."""
        conclude(self.solver)
        return self.tracer.conclusion

    cdef int _send(self) except -1:
        cdef Propagator propagator = self.propagator
        if self.sent_variables < self.variable_count:
            declare(self.solver, self.variable_count - self.sent_variables)
            self.sent_variables = self.variable_count
            implier = &propagator.implier
            reserve(&implier.items, &implier.capacity, self.variable_count + 1, sizeof(int))
        for variable in self.to_observe:
            observe(self.solver, variable)
        self.to_observe.clear()
        while self.to_prefer:
            set_phase(self.solver, self.to_prefer.pop())
        for clause in self.clauses:
            self.sent_count += 1
            if self.sent_count % CLAUSES_BETWEEN_POLLS == 0:
                self.poll()
            for literal in clause:
                add(self.solver, literal)
            add(self.solver, 0)
        if self.sent is not None:
            self.sent += self.clauses
        self.clauses = []
        return 0

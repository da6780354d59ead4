"""CaDiCaL 3.0's callback classes, as C sees them.

PySAT's extension module exports all of CaDiCaL but ships no header. gcc and clang lay out a C++
object with virtual methods as a pointer to a table of functions, in the order of `cadical.hpp`,
followed by its fields. Each function takes the object first.
"""

from libc.stdint cimport uint8_t as Bool

cdef struct Literals:  # a std::vector<int>
    int* begin
    int* end

cdef struct ExternalPropagator:
    PropagatorMethods* methods
    Bool is_lazy
    Bool are_reasons_forgettable
    void* owner  # ours, not CaDiCaL's

cdef struct PropagatorMethods:
    void* destructors[2]
    void (*notify_assignment)(ExternalPropagator*, Literals*) noexcept
    void (*notify_new_decision_level)(ExternalPropagator*) noexcept
    void (*notify_backtrack)(ExternalPropagator*, size_t) noexcept
    Bool (*check_found_model)(ExternalPropagator*, Literals*) noexcept
    int (*decide)(ExternalPropagator*) noexcept
    int (*propagate)(ExternalPropagator*) noexcept
    int (*add_reason_clause_lit)(ExternalPropagator*, int) noexcept
    Bool (*has_external_clause)(ExternalPropagator*, Bool*) noexcept
    int (*add_external_clause_lit)(ExternalPropagator*) noexcept

cdef struct Terminator:
    TerminatorMethods* methods
    void* owner

cdef struct TerminatorMethods:
    void* destructors[2]
    Bool (*terminate)(Terminator*) noexcept

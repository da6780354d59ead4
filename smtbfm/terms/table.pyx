# cython: boundscheck=False, wraparound=False
"""Numbers terms and shares equal ones.

It is a hash table with linear probing, at most half full. A dict would need a key for each term,
which is larger than the term and takes longer to make.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.ref cimport Py_REFCNT
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from smtbfm.terms.term cimport Term

from smtbfm.terms import sort as sorts
from smtbfm.terms.term import TRUE

cdef object BOOL = sorts.BOOL, REAL = sorts.REAL, NUMERAL = sorts.NUMERAL
cdef unsigned char REAL_RANK = REAL.rank, NUMERAL_RANK = NUMERAL.rank
cdef Py_ssize_t TERMS_BETWEEN_POLLS = 1 << 15


cdef inline uint64_t mix(uint64_t state, uint64_t word) noexcept:
    return (state ^ state >> 32 ^ word) * 0x9E3779B97F4A7C15ULL


cdef inline uint64_t hash_of(str kind, tuple args, tuple coeffs, constant, den) except? 0:
    cdef uint64_t state = mix(0, <Py_UCS4>kind[0])
    for arg in args:
        state = mix(state, (<Term?>arg).id)
    for coeff in coeffs:
        state = mix(state, hash(coeff))
    return mix(mix(state, hash(constant)), hash(den)) >> 32


cdef inline bint same_items(tuple a, tuple b) except -1:
    if len(a) != len(b):
        return False
    for i in range(len(a)):
        if a[i] is not b[i] and a[i] != b[i]:
            return False
    return True


@cython.final
cdef class Table:
    def __cinit__(self):
        self.terms = []
        self.last_id = TRUE.id
        self._index(0)

    def __dealloc__(self):
        PyMem_Free(self.slots)

    def __len__(self):
        return len(self.terms)

    cpdef Term new(self, str kind, sort, tuple args, tuple coeffs=(), constant=0, den=1):
        """A term that is not shared."""
        if self.last_id == self.poll_at:
            self.poll_at += TERMS_BETWEEN_POLLS
            self.poll()
        cdef Term term = Term.__new__(Term)
        self.last_id += 1
        term.kind, term.id, term.sort, term.args = kind, self.last_id, sort, args
        if sort is not BOOL:
            term.rank = REAL_RANK if sort is REAL else NUMERAL_RANK if sort is NUMERAL else sort.rank
        term.coeffs, term.constant, term.den, term.name = coeffs, constant, den, ""
        return term

    cpdef Term shared(self, str kind, sort, tuple args, tuple coeffs=(), constant=0, den=1):
        """The one shared term with these parts."""
        cdef Term term
        if 2 * len(self.terms) > self.mask:
            self._index(len(self.terms))
        cdef uint32_t wanted = hash_of(kind, args, coeffs, constant, den)
        cdef uint32_t at = wanted & self.mask
        while self.slots[at].place:
            if self.slots[at].hash == wanted:
                term = <Term>self.terms[self.slots[at].place - 1]
                if (
                    term.kind == kind
                    and term.sort is sort
                    and same_items(term.args, args)
                    and same_items(term.coeffs, coeffs)
                    and term.constant == constant
                    and term.den == den
                ):
                    return term
            at = (at + 1) & self.mask
        term = self.new(kind, sort, args, coeffs, constant, den)
        term.hash = wanted
        self.terms.append(term)
        self.slots[at] = Slot(wanted, len(self.terms))
        return term

    cdef void watch(self, poll) noexcept:
        """Until it is replaced by None, call `poll` after every so many new terms."""
        self.poll = poll
        self.poll_at = 0 if poll is None else self.last_id + TERMS_BETWEEN_POLLS

    def collect_garbage(self):
        """Let go of the terms that only the table holds."""
        cdef Term term = self.new("variable", BOOL, ())
        cdef Py_ssize_t i, kept = 0, unused = Py_REFCNT(term) + 1
        # Youngest first, so that a term's parents have gone by the time its turn comes.
        for i in reversed(range(len(self.terms))):
            term = self.terms[i]
            if Py_REFCNT(term) == unused:
                self.terms[i] = None
        for term in self.terms:
            if term is not None:
                self.terms[kept] = term
                kept += 1
        self._index(kept)
        while len(self.terms) > kept:  # unlike `del`, this needs no memory
            self.terms.pop()

    cdef int _index(self, size_t count) except -1:
        """Fill the slots afresh with the first terms. It can fail only if they need more room."""
        cdef size_t size = 16, i
        cdef uint32_t at
        while size <= 2 * count:
            size *= 2
        cdef Slot* slots = <Slot*>PyMem_Realloc(self.slots, size * sizeof(Slot))
        if slots != NULL:
            self.slots, self.mask = slots, size - 1
        elif size - 1 > self.mask:
            raise MemoryError
        memset(self.slots, 0, (<size_t>self.mask + 1) * sizeof(Slot))
        for i in range(count):
            term = <Term>self.terms[i]
            at = term.hash & self.mask
            while self.slots[at].place:
                at = (at + 1) & self.mask
            self.slots[at] = Slot(term.hash, i + 1)
        return 0

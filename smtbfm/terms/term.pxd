cimport cython


@cython.final
@cython.no_gc
cdef class Term:
    cdef readonly str kind
    cdef readonly Py_ssize_t id
    cdef readonly object sort
    cdef unsigned char rank  # its sort's
    cdef unsigned int hash  # of a shared term, for table.pyx
    cdef readonly tuple args
    cdef readonly tuple coeffs
    cdef readonly object constant
    cdef readonly object den
    cdef readonly str name
    cdef Py_ssize_t slot
    cdef long long right_at, changed_at
    cdef object value
    cdef object loan  # see sizes.py

cimport cython

from smtbfm.interpreter.operators cimport Operator
from smtbfm.syntax.tree cimport Tree
from smtbfm.terms.term cimport Term

cpdef object sort_of(operand)
cpdef bint fits(found, wanted, bint strict) except -1

@cython.locals(i=Py_ssize_t, first=Py_ssize_t)
cpdef object result_sort(Operator operator, list args, bint strict, Tree tree, Py_ssize_t cell)

from smtbfm.interpreter.operators cimport Failure, Operator, Operators
from smtbfm.interpreter.signatures cimport fits, result_sort, sort_of
from smtbfm.syntax.tree cimport Node, Tree
from smtbfm.terms.table cimport Table
from smtbfm.terms.term cimport Term

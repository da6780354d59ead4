from smtbfm.interpreter.operators cimport Operator, Operators
from smtbfm.syntax.tree cimport Node, Tree
from smtbfm.terms.term cimport Term

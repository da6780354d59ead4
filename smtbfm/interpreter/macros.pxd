from smtbfm.interpreter.operators cimport Failure, Operator, Operators

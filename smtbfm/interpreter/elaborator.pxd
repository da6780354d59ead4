from smtbfm.syntax.parser cimport Node
from smtbfm.terms.term cimport Term

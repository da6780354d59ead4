from smtbfm.terms.sums cimport Sums, is_number, is_short, joint_sort
from smtbfm.terms.term cimport Term

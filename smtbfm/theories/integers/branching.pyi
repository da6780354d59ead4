from smtbfm.sat.propagator import Theory
from smtbfm.theories.simplex.simplex import Simplex

class BranchAndBound(Theory):
    columns: list[tuple[int, int]]
    max_nodes: int
    def __init__(self, simplex: Simplex, atoms: list[int]) -> None: ...

from collections.abc import Callable

from smtbfm.sat.propagator import Theory
from smtbfm.theories.simplex.simplex import Simplex

class Distances(Theory):
    is_loaded: bool
    def __init__(self, simplex: Simplex, poll: Callable[[], None]) -> None: ...
    def load(self, size: int, edges: list[tuple[int, int, int, int]]) -> None: ...
    def unload(self) -> None: ...

from collections.abc import Callable

from smtbfm.theories.simplex.simplex import Simplex

class Propagator:
    error: BaseException | None
    def __init__(self, simplex: Simplex, poll: Callable[[], None], handle: object) -> None: ...
    def limit_conflicts(self, count: int) -> None: ...

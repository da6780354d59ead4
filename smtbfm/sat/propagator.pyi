from collections.abc import Callable

from smtbfm.simplex.simplex import Simplex

class Propagator:
    error: BaseException | None
    def __init__(self, simplex: Simplex, poll: Callable[[], None], guard: int) -> None: ...

class Callbacks:
    def __init__(self, propagator: Propagator) -> None: ...

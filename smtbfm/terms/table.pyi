from collections.abc import Callable

from smtbfm.terms.sort import Sort
from smtbfm.terms.term import Term

class Table:
    def __len__(self) -> int: ...
    def new(
        self,
        kind: str,
        sort: Sort,
        args: tuple[Term, ...],
        coeffs: tuple[int, ...] = (),
        constant: int = 0,
        den: int = 1,
    ) -> Term: ...
    shared = new
    def watch(self, poll: Callable[[], None] | None) -> None: ...  # for compiled modules only
    def collect_garbage(self) -> None: ...

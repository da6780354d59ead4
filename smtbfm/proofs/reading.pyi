from collections.abc import Callable

from smtbfm.proofs.steps import Expression
from smtbfm.syntax.tree import Node

class Reader:
    labelled: dict[str, Expression]
    def __init__(
        self,
        make: Callable[[str, tuple[Expression, ...]], Expression],
        symbol: Callable[[str], str],
        poll: Callable[[], None],
    ) -> None: ...
    def read(self, term: Node, local: dict[str, Expression]) -> Expression: ...

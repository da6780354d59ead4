from collections.abc import Callable

from smtbfm.proofs.steps import Expression, Step

def write_proof(
    root: Step, expressions: list[Expression], prefix: str, poll: Callable[[], None]
) -> str: ...

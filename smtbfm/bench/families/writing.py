"""What the generators share: the header of a script, and the spelling of terms."""

import functools
import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, ParamSpec

from smtbfm.bench.errors import BenchError

Status = Literal["sat", "unsat"]
Sizes = ParamSpec("Sizes")

MAY_BE_ZERO = ("seed", "slack", "width")


def family(write_lines: Callable[Sizes, Iterator[str]]) -> Callable[Sizes, str]:
    """Turn a generator of lines into one of scripts, headed by the command that repeats them."""

    @functools.wraps(write_lines)
    def write_script(*args: Sizes.args, **kwargs: Sizes.kwargs) -> str:
        call = inspect.signature(write_lines).bind(*args, **kwargs)
        call.apply_defaults()
        command = ["smtbfm-bench generate", write_lines.__name__.replace("_", "-")]
        for name, value in call.arguments.items():
            if isinstance(value, int):
                require_at_least(0 if name in MAY_BE_ZERO else 1, name, value)
            command.append(f"--{name} {value}")
        about = [*(inspect.getdoc(write_lines) or "").splitlines(), "", " ".join(command)]
        header = [f"; {line}".rstrip() for line in about]
        return "\n".join([*header, *write_lines(*args, **kwargs), "(exit)\n"])

    return write_script


def require_at_least(least: int, name: str, value: int, reason: str = "") -> None:
    if value < least:
        raise BenchError(f"--{name} is {value}, but must be at least {least} {reason}".rstrip())


def preamble(logic: str, status: str = "unknown") -> Iterator[str]:
    yield f"(set-logic {logic})"
    yield f"(set-info :status {status})"


def declare(sort: str, names: Iterable[str]) -> Iterator[str]:
    return (f"(declare-const {name} {sort})" for name in names)


def number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def joined(operator: str, operands: Sequence[str], separator: str = " ") -> str:
    """The standard wants two operands or more, so a single one stands alone."""
    return operands[0] if len(operands) == 1 else f"({separator.join([operator, *operands])})"


def linear(coeffs: Sequence[int]) -> str:
    """The sum of `coeffs[i] * xi`."""
    products = [f"(* {number(coeff)} x{i})" for i, coeff in enumerate(coeffs) if coeff]
    return joined("+", products or ["0"])

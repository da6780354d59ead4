"""The limits on constants: on each one, and on all the long ones that are alive together."""

from __future__ import annotations

MAX_CONSTANT_BITS = 1 << 20
MAX_TOTAL_BITS = 1 << 30
TOO_LARGE = f"constant too large: the limit is {MAX_CONSTANT_BITS} bits"
LONG = 1 << 1024  # shorter constants take no more room than the term that holds them


class TermError(Exception):
    """The term is nonlinear, divides by zero or holds a constant that is too large."""


class Nonlinear(TermError):
    """A product or a quotient, which may yet be linear in each of its cases."""


def refuse_too_large(*constants: int) -> None:
    if max(map(int.bit_length, constants)) > MAX_CONSTANT_BITS:
        raise TermError(TOO_LARGE)


class Account:
    bits = 0


class Loan:
    """Counts the bits of a term's constants against an account, for as long as the term lives."""

    bits = 0

    def __init__(self, account: Account, *constants: int) -> None:
        self.account = account
        bits = sum(map(int.bit_length, constants))
        if account.bits + bits > MAX_TOTAL_BITS:
            raise TermError(f"constants too large: the limit is {MAX_TOTAL_BITS} bits in all")
        self.bits = bits
        account.bits += bits

    def __del__(self) -> None:
        self.account.bits -= self.bits

"""The limits on constants: on each one, and on all the long ones that are alive together."""

from __future__ import annotations

MAX_CONSTANT_BITS = 1 << 20
MAX_TOTAL_BITS = 1 << 30
LONG = 1 << 1024  # shorter constants take no more room than the term that holds them


class TermError(Exception):
    """The term is nonlinear, divides by zero or holds a constant that is too large."""


class Account:
    bits = 0


class Loan:
    """Counts the bits of a term's constants against an account, for as long as the term lives."""

    bits = 0

    def __init__(self, account: Account, constants: tuple[int, ...]) -> None:
        self.account = account
        lengths = [constant.bit_length() for constant in constants]
        if max(lengths) > MAX_CONSTANT_BITS:
            raise TermError(f"constant too large: the limit is {MAX_CONSTANT_BITS} bits")
        if account.bits + sum(lengths) > MAX_TOTAL_BITS:
            raise TermError(f"constants too large: the limit is {MAX_TOTAL_BITS} bits in all")
        self.bits = sum(lengths)
        account.bits += self.bits

    def __del__(self) -> None:
        self.account.bits -= self.bits

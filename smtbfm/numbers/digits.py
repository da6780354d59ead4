"""Whole numbers to and from decimal digits, at any length."""

# Python converts this many digits whatever limit its host has set; GMP takes the rest, faster.
SHORT_DIGITS = 600
SHORT_BITS = 3 * SHORT_DIGITS


def read_integer(digits: str) -> int:
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    from smtbfm.numbers.integers import convert_digits

    return int(convert_digits(digits, 10, 16), 16)


def write_integer(number: int) -> str:
    if number.bit_length() <= SHORT_BITS:
        return str(number)
    from smtbfm.numbers.integers import convert_digits

    return convert_digits(f"{number:x}", 16, 10)

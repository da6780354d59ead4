"""Types of flags that several commands have."""

import math
from argparse import ArgumentTypeError


def seconds(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise ArgumentTypeError(f"{text} is not a positive number of seconds")
    return value


def count(text: str) -> int:
    if (value := int(text)) < 1:
        raise ArgumentTypeError(f"{text} is less than 1")
    return value

"""The line on a terminal that shows how a long check is going."""

import os
import sys

QUIET_SECONDS = 0.5
SHOWN = ("bfm-eliminated", "bfm-resolvents", "sat-conflicts", "simplex-pivots")
ERASE_LINE = "\r\x1b[K"


class ProgressLine:
    def __init__(self) -> None:
        self.is_shown = False

    def show(self, seconds: float, statistics: dict[str, int | float]) -> None:
        if seconds >= QUIET_SECONDS:
            counts = [f"{statistics[key]:,} {key}" for key in SHOWN if statistics.get(key)]
            if "lower" in statistics:
                counts.insert(
                    0, f"optimum in [{statistics['lower']:.8g}, {statistics['upper']:.8g}]"
                )
            line = ", ".join([f"checking: {seconds:.1f} s", *counts])
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            self.is_shown = True
            print(ERASE_LINE, line[: width - 1], sep="", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self.is_shown:
            self.is_shown = False
            print(ERASE_LINE, end="", file=sys.stderr, flush=True)

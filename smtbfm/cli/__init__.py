"""The `smtbfm` command. Most runs are short, so this path imports as little as it can."""

import gc
import os
import sys

# Terms hold no cycles, so frequent collections would only walk them again and again.
ALLOCATIONS_PER_COLLECTION = 2_000_000


def main() -> None:
    """Never returns."""
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    sys.setdlopenflags(os.RTLD_LAZY)  # PySAT's library holds a score of solvers, and we call one
    from smtbfm.cli.bundle import preload

    preload()
    from smtbfm.cli.command import run_and_exit

    run_and_exit()

"""Shrinks an unsat core by leaving out one member at a time."""

from __future__ import annotations

from collections.abc import Iterator
from time import monotonic

from smtbfm.limits import Limits
from smtbfm.pipeline import Pipeline

MIN_SECONDS = 0.05  # so that small problems get minimal cores
CONFLICTS_PER_TRY = 1000


def smaller_cores(pipeline: Pipeline, core: list[int], limits: Limits) -> Iterator[set[int]]:
    """Yield ever smaller cores until none is left to try or the time is up.

    Only a refutation is trusted, since the reduction may be incomplete for part of the formula.
    """
    # Stop between tries if possible: a try that is cut short costs the pipeline.
    last_start = limits.deadline
    limits.deadline += last_start - limits.started
    needed: list[int] = []
    untried = list(dict.fromkeys(core))
    while untried and monotonic() < last_start:
        candidate = untried.pop()
        if pipeline.search(needed + untried, CONFLICTS_PER_TRY) is False:
            failed = pipeline.sat.failed()
            needed = [literal for literal in needed if literal in failed]
            untried = [literal for literal in untried if literal in failed]
            yield failed
        else:
            needed.append(candidate)

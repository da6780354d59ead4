"""What one check did, and where its time went."""

from __future__ import annotations

from time import perf_counter

COUNTERS = (
    "substituted",
    "constraints",
    "bfm-eliminated",
    "bfm-resolvents",
    "simplex-constraints",
    "simplex-pivots",
    "simplex-conflicts",
    "sat-variables",
    "sat-clauses",
    "sat-decisions",
    "sat-conflicts",
    "lemmas",
    "rebuilds",
)
STAGES = ("preprocess", "encode", "bfm", "search", "model")


class Statistics:
    def __init__(self) -> None:
        self.counts = dict.fromkeys(COUNTERS, 0)
        self.seconds = dict.fromkeys(STAGES, 0.0)
        self.stage: str | None = None
        self.since = perf_counter()

    def enter(self, stage: str | None) -> None:
        """Charge the time from now on to this stage, or to none."""
        now = perf_counter()
        if self.stage:
            self.seconds[self.stage] += now - self.since
        self.stage, self.since = stage, now

    def as_dict(self) -> dict[str, int | float]:
        self.enter(self.stage)
        return self.counts | {f"time-{stage}": round(t, 4) for stage, t in self.seconds.items()}

"""Scores and ranks solvers by the rules of SMT-COMP."""

import os
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from smtbfm.bench.errors import BenchError
from smtbfm.bench.results import Result

QUICK_SECONDS = 24  # the competition also ranks what is solved within this time


class Run(NamedTuple):
    """What a report needs of a result."""

    outcome: str
    score: int
    wall: float
    cpu: float
    peak_mb: float
    answers: tuple[str, ...]
    expected: tuple[str, ...]
    detail: str
    optima: str


@dataclass
class Tally:
    """One solver's sums over some files. Times other than PAR-2 cover the runs that scored."""

    solved: set[str] = field(default_factory=set)
    outcomes: Counter[str] = field(default_factory=Counter)
    answers: Counter[str] = field(default_factory=Counter)
    score: int = 0
    quick: int = 0
    par2: float = 0.0
    wall: float = 0.0
    cpu: float = 0.0
    peak_mb: float = 0.0

    def rank(self) -> tuple[int, int, float, float]:
        """Less is better."""
        return self.outcomes["wrong"], -self.score, self.wall, self.cpu


class Standings:
    """All results of one race. A solver with no result on a file has not solved it."""

    def __init__(self, results: Iterable[Result], baseline: str | None = None) -> None:
        self.runs: dict[str, dict[str, Run]] = {}  # by solver, then by file
        self.family: dict[str, str] = {}
        self.machines: set[str] = set()
        self.shared: dict[tuple[str, ...], tuple[str, ...]] = {}  # one copy of equal answers
        for result in results:
            self.add(result)
        if not self.runs:
            raise BenchError("there are no results yet")
        self.files = sorted(self.family)
        self.root = os.path.commonpath([os.path.dirname(file) for file in self.files])
        self.disputed = set(filter(self.is_disputed, self.files))
        self.totals = {solver: self.tally(self.runs[solver], self.files) for solver in self.runs}
        self.solvers = sorted(self.runs, key=lambda solver: self.totals[solver].rank())
        self.baseline = baseline or ("smtbfm" if "smtbfm" in self.runs else next(iter(self.runs)))
        if self.baseline not in self.runs:
            raise BenchError(f"--baseline {baseline}: the solvers are {', '.join(self.runs)}")
        self.virtual_best = {
            file: min(runs, key=lambda run: (-run.score, not self.solves(file, run), run.wall))
            for file in self.files
            if (runs := [run for run in self.runs_on(file).values() if run.outcome != "wrong"])
        }
        self.has_wrong_answer = bool(self.disputed) or any(
            tally.outcomes["wrong"] for tally in self.totals.values()
        )

    def add(self, result: Result) -> None:
        runs = self.runs.setdefault(result.solver, {})
        if result.file in runs:
            raise BenchError(f"{result.solver} has two results for {result.file}")
        runs[result.file] = Run(
            sys.intern(result.outcome),
            result.score,
            result.wall_s,
            result.cpu_s,
            result.peak_mb,
            self.shared.setdefault(result.answers, result.answers),
            self.shared.setdefault(result.expected, result.expected),
            result.detail,
            result.optima,
        )
        self.setting = result.setting
        self.family[result.file] = sys.intern(result.family)
        machine = result.machine
        self.machines.add(f"{machine.get('cpu')}, {machine.get('cores')} cores")

    def short_name(self, file: str) -> str:
        return file.removeprefix(self.root).lstrip("/")

    def runs_on(self, file: str) -> dict[str, Run]:
        return {solver: runs[file] for solver, runs in self.runs.items() if file in runs}

    def files_by_family(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for file in self.files:
            groups.setdefault(self.family[file], []).append(file)
        return dict(sorted(groups.items()))

    def is_disputed(self, file: str) -> bool:
        """Whether two solvers differ in an optimum or at a check, where nothing is expected."""
        runs = [run for run in self.runs_on(file).values() if run.outcome != "wrong"]
        if len({run.optima for run in runs if run.optima}) > 1:
            return True
        claims = {
            (check, answer)
            for run in runs
            for check, (answer, status) in enumerate(zip(run.answers, run.expected, strict=False))
            if status == "unknown"
        }
        return any((check, "unsat") in claims for check, answer in claims if answer == "sat")

    def solves(self, file: str, run: Run) -> bool:
        """An answer that nothing confirms counts until it is disputed. A core or model does not."""
        if run.outcome == "unchecked":
            return run.score > 0 and file not in self.disputed
        return run.outcome == "correct"

    def time_or_penalty(self, file: str, runs: dict[str, Run]) -> float:
        """The file's share of PAR-2."""
        if file in runs and self.solves(file, runs[file]):
            return runs[file].wall
        return 2 * self.setting.limits.timeout

    def tally(self, runs: dict[str, Run], files: Iterable[str]) -> Tally:
        tally = Tally()
        for file in files:
            tally.par2 += self.time_or_penalty(file, runs)
            if (run := runs.get(file)) is None:
                continue
            tally.outcomes[run.outcome] += 1
            tally.peak_mb = max(tally.peak_mb, run.peak_mb)
            if is_solved := self.solves(file, run):
                tally.solved.add(file)
                tally.answers.update(run.answers)
                tally.quick += run.wall <= QUICK_SECONDS
            if is_solved or (run.score and file not in self.disputed):
                tally.score += run.score
                tally.wall += run.wall
                tally.cpu += run.cpu
        return tally

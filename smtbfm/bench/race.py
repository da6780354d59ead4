"""Runs each solver on each benchmark that a results file still lacks."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from rich import progress
from rich.console import Console

from smtbfm.bench.errors import BenchError
from smtbfm.bench.job import Job, Skipped, digest
from smtbfm.bench.pools import Pool
from smtbfm.bench.results import Journal, Setting
from smtbfm.bench.solvers import Solvers
from smtbfm.bench.suite import Benchmark, contents
from smtbfm.bench.text import printable


def race(
    benchmarks: Sequence[Benchmark], solvers: Solvers, setting: Setting, pool: Pool, out: Path
) -> list[str]:
    """Append the results to `out`. Return what is wrong with each file that could not be run."""
    skipped: dict[str, str] = {}
    with closing(Journal(out, setting, solvers)) as journal, progress_bar() as bar:
        done = sum((each.file, name) in journal.done for each in benchmarks for name in solvers)
        total = len(benchmarks) * len(solvers)
        if done:
            note(f"Resuming: {out} holds {done} of {total} results.")
        task = bar.add_task("", total=total, completed=done)
        for result in pool.map_unordered(missing_jobs(benchmarks, solvers, setting, journal)):
            if isinstance(result, Skipped):
                skipped[result.file] = result.fault
            else:
                journal.append(result)
            bar.advance(task)
    faults = [fault for fault in skipped.values() if fault]
    if unsuited := len(skipped) - len(faults):
        note(f"Files left out as not of the {setting.track} track's kind: {unsuited}.")
    return faults


def missing_jobs(
    benchmarks: Sequence[Benchmark], solvers: Solvers, setting: Setting, journal: Journal
) -> Iterator[Job]:
    """All solvers take a file in turn, so a drift in the machine's speed touches them alike."""
    recorded = {file: sha256 for (file, _), sha256 in journal.done.items()}
    for benchmark, stored in contents(benchmarks):
        if benchmark.file in recorded and recorded[benchmark.file] != digest(stored):
            raise BenchError(
                f"{benchmark.file} has changed since {journal.path} was made; write to another file"
            )
        for name, command in solvers.items():
            if (benchmark.file, name) not in journal.done:
                yield Job(benchmark, stored, name, command, setting)


def progress_bar() -> progress.Progress:
    console = Console(stderr=True)
    return progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("so far,"),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
        console=console,
        disable=not console.is_terminal,
        transient=True,
        refresh_per_second=1,
        speed_estimate_period=1800,  # a run may last many minutes, and the next one milliseconds
    )


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)

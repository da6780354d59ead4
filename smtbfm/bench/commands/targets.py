"""Measure smtbfm against its speed targets, beside Yices and z3."""

import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from pathlib import Path

from smtbfm.bench.commands.flags import count, seconds
from smtbfm.bench.errors import BenchError

EXAMPLES = """\
smtbfm-bench targets QF_LRA --jobs 2 --out race.jsonl
smtbfm-bench targets --rows startup rounds
smtbfm-bench targets traces --rows traces
"""
DEFAULT_ROWS = ("race", "startup", "reading", "rounds", "pysmt", "scaling", "equality")
ROWS = (*DEFAULT_ROWS, "traces", "labels")  # these two want files of their own


def add_arguments(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("paths", nargs="*", type=Path, metavar="PATH", help="as in `run`")
    flag(
        "--rows",
        nargs="+",
        choices=ROWS,
        default=DEFAULT_ROWS,
        help="default: all but the last two",
    )
    flag("--timeout", type=seconds, default=10.0, metavar="S", help="in the race (default: 10)")
    flag("--jobs", type=count, default=1, metavar="N", help="in the race (default: 1)")
    flag("--out", type=Path, metavar="FILE", help="keep the race's results here, and resume it")


def main(args: Namespace) -> int:
    from smtbfm.bench.job import this_machine
    from smtbfm.bench.measure import PEERS
    from smtbfm.bench.pools import local_pool
    from smtbfm.bench.process.launch import Limits, find_program
    from smtbfm.bench.race import note, race
    from smtbfm.bench.report.standings import Standings
    from smtbfm.bench.report.tables import alerts
    from smtbfm.bench.results import Setting, read_results
    from smtbfm.bench.suite import find_benchmarks
    from smtbfm.bench.targets import timed_rows
    from smtbfm.bench.targets.race_rows import race_rows, racers
    from smtbfm.bench.targets.row import Row, or_failure, table_of

    needs = {"yices": {"race", "traces"}, "z3": {"race", "reading", "rounds", "pysmt"}}
    for peer, rows in needs.items():
        if rows & set(args.rows) and not find_program(PEERS[peer][0]):
            raise BenchError(f"{PEERS[peer][0]}: no such program; run pip install {peer}-solver")
    if {"race", "reading", "traces", "labels"} & set(args.rows) and not args.paths:
        raise BenchError("the rows race, reading, traces and labels need a PATH of benchmarks")
    benchmarks = find_benchmarks(args.paths)
    failures: list[str] = []

    def run_race() -> Iterable[Row]:
        setting = Setting("single-query", Limits(args.timeout))
        files = {benchmark.file for benchmark in benchmarks}
        with tempfile.TemporaryDirectory() as scratch, local_pool(args.jobs) as pool:
            out = args.out or Path(scratch, "results.jsonl")
            failures.extend(race(benchmarks, racers(), setting, pool, out))
            standings = Standings(result for result in read_results([out]) if result.file in files)
        for alert in alerts(standings):
            (failures.append if standings.has_wrong_answer else note)(alert)
        return race_rows(standings)

    measurements: dict[str, Callable[[], Iterable[Row]]] = {
        "race": run_race,
        "startup": timed_rows.startup,
        "reading": lambda: timed_rows.reading(benchmarks),
        "rounds": timed_rows.push_and_pop,
        "pysmt": timed_rows.through_pysmt,
        "scaling": timed_rows.scaling,
        "equality": timed_rows.equality_scaling,
        "traces": lambda: timed_rows.traces(benchmarks),
        "labels": lambda: timed_rows.labels(benchmarks),
    }
    table: list[Row] = []
    for name in filter(args.rows.__contains__, measurements):
        note(f"Measuring: {name}")
        table += or_failure(name, measurements[name]())
    failures += [row.failure for row in table if row.failure]
    print("On {cpu}, {cores} cores.\n".format_map(this_machine()))
    print(table_of(table).markdown(), end="")
    for failure in failures:
        note(failure)
    return int(bool(failures))

"""The targets that are timed one by one, on an otherwise idle machine."""

import heapq
import json
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from smtbfm.bench.errors import BenchError
from smtbfm.bench.families.diamonds import diamonds, equality_diamonds
from smtbfm.bench.families.railroad import railroad
from smtbfm.bench.families.rounds import rounds, tank_rounds
from smtbfm.bench.measure import PEERS, solve
from smtbfm.bench.process.launch import Limits, launch
from smtbfm.bench.smtlib.reading import CHECKS, ReadError, commands
from smtbfm.bench.solvers import own_command
from smtbfm.bench.suite import Benchmark, contents, script_text
from smtbfm.bench.targets.row import Row, Unmeasured, or_failure, ratio_row
from smtbfm.bench.tracks.judging import Judgement, describe_exit, is_competition_command

TIMEOUT = 60
REPEATS = 3
STARTUP_REPEATS = 31
LARGEST_FILES = 8
ROUNDS = 2000
EQUALITY_DIAMONDS = 1000
IDLE_LABEL = "(declare-const idle.flag Bool)(assert (! idle.flag :named idle.label))"
ONE_LINE = "(set-logic QF_LRA)(declare-const x Real)(assert (< 0 x 1))(check-sat)"


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    answers: tuple[str, ...]


def costs(*runs: tuple[tuple[str, ...], str], repeats: int) -> list[Cost]:
    """The median cost of each command on its script. They take turns, to share any drift."""
    turns = [[solved(command, script) for command, script in runs] for _ in range(repeats)]
    return [
        Cost(
            median(judged.ending.wall for judged in samples),
            median(judged.ending.peak_mb for judged in samples),
            samples[0].answers,
        )
        for samples in zip(*turns, strict=True)
    ]


def solved(command: tuple[str, ...], script: str) -> Judgement:
    judged = solve(command, script, TIMEOUT)
    if not judged.score:
        raise Unmeasured(f"{shlex.join(command)}: {judged.outcome} {judged.detail}".rstrip())
    return judged


def beside(peer: tuple[str, ...], script: str, repeats: int) -> list[Cost]:
    ours, theirs = costs((own_command(), script), (peer, script), repeats=repeats)
    if ours.answers != theirs.answers:
        raise Unmeasured(f"the answers differ from those of {peer[0]}")
    return [ours, theirs]


def scripts(benchmarks: Sequence[Benchmark]) -> Iterator[tuple[str, str]]:
    return ((each.file, script_text(each.file, stored)) for each, stored in contents(benchmarks))


def total_seconds(rows: Iterable[list[Cost]]) -> list[float]:
    return [sum(cost.seconds for cost in column) for column in zip(*rows, strict=True)]


def without_checks(file: str, script: str) -> str:
    try:
        kept = filter(is_competition_command, commands(script))
        return "".join(f"{command.text}\n" for command in kept if command.name not in CHECKS)
    except ReadError as error:
        raise BenchError(f"{file}: {error}") from None


def startup() -> Iterator[Row]:
    python = (sys.executable, "-c", "pass")
    ours, bare = costs((own_command(), ONE_LINE), (python, ""), repeats=STARTUP_REPEATS)
    what = "a one-line script, whole process"
    yield ratio_row(what, 1000 * ours.seconds, 1000 * bare.seconds, "ms", 4, "python -c pass")


def reading(benchmarks: Sequence[Benchmark]) -> Iterator[Row]:
    largest = heapq.nlargest(LARGEST_FILES, scripts(benchmarks), key=lambda pair: len(pair[1]))
    pairs = [beside(PEERS["z3"], without_checks(*each), REPEATS) for each in largest]
    what = f"reading the {len(pairs)} largest files"
    mine, theirs = total_seconds(pairs)
    yield ratio_row(f"{what}: total time", mine, theirs, "s", 1, "z3")
    ours, z3 = max(pairs, key=lambda pair: pair[0].peak_mb / pair[1].peak_mb)
    yield ratio_row(f"{what}: worst peak memory", ours.peak_mb, z3.peak_mb, "MB", 2, "z3")


def traces(benchmarks: Sequence[Benchmark]) -> Iterator[Row]:
    yices = (*PEERS["yices"], "--incremental")
    pairs = {file: beside(yices, script, repeats=1) for file, script in scripts(benchmarks)}
    mine, theirs = total_seconds(pairs.values())
    yield ratio_row(f"{len(pairs)} traces: total time", mine, theirs, "s", 1, "Yices")
    ours_start, yices_start = beside(yices, ONE_LINE, STARTUP_REPEATS)
    lead = ours_start.seconds - yices_start.seconds  # taken off ours, so no divisor nears zero
    net = {file: (ours.seconds - lead, peer.seconds) for file, (ours, peer) in pairs.items()}
    worst = max(net, key=lambda file: net[file][0] / net[file][1])
    yield ratio_row(f"{Path(worst).name}, the worst, less start-up", *net[worst], "s", 2, "Yices")


def labels(benchmarks: Sequence[Benchmark]) -> Iterator[Row]:
    """Each file as one query: plain, with a label that no core needs, and checked twice."""
    triples = []
    for file, script in scripts(benchmarks):
        query = without_checks(file, script)
        labelled = f"(set-option :produce-unsat-cores true){query}{IDLE_LABEL}"
        variants = (f"{start}(check-sat)" for start in (query, labelled, f"{query}(check-sat)"))
        triples.append(costs(*((own_command(), each) for each in variants), repeats=1))
        if len({answer for cost in triples[-1] for answer in cost.answers}) > 1:
            raise Unmeasured(f"{file}: the answers differ")
    base, *others = total_seconds(triples)
    for how, seconds in zip(("an idle label", "a second check"), others, strict=True):
        yield ratio_row(f"{len(triples)} files with {how}", seconds, base, "s", 2, "the plain time")


def push_and_pop() -> Iterator[Row]:
    for size in (100, 300):
        for unit, script in (("steps", tank_rounds), ("variables", rounds)):
            ours, z3 = beside(PEERS["z3"], script(ROUNDS, size), REPEATS)
            what = f"{ROUNDS:,} rounds of push, assert, check and pop, over {size} {unit}"
            yield ratio_row(what, ours.seconds, z3.seconds, "s", 0.7, "z3")


def through_pysmt() -> Iterator[Row]:
    def loops(solver: str) -> dict[str, tuple[float, str]]:
        command = (sys.executable, "-m", "smtbfm.bench.targets.pysmt_loops", solver)
        ending = launch(command, Limits(TIMEOUT))
        if ending.stop or ending.status:
            raise Unmeasured(f"{solver}: {ending.stop or describe_exit(ending)}")
        return json.loads(ending.stdout)

    ours, z3 = loops("smtbfm"), loops("z3")
    for what, (seconds, answers) in ours.items():
        z3_seconds, z3_answers = z3[what]
        if answers != z3_answers:
            raise Unmeasured("the answers differ from z3's")
        yield ratio_row(what, seconds, z3_seconds, "s", 1, "z3")


SCALINGS: list[tuple[str, int, Callable[[int], str]]] = [
    ("diamonds", 2000, diamonds),
    ("steps of a railroad crossing, only read", 1000, lambda n: without_checks("", railroad(n))),
    ("rounds", 1000, rounds),
]


def scaling() -> Iterator[Row]:
    for name, size, script in SCALINGS:
        yield from or_failure(name, tenfold(name, size, script))


def equality_scaling() -> Iterator[Row]:
    return tenfold("equality diamonds", EQUALITY_DIAMONDS, equality_diamonds)


def tenfold(name: str, size: int, script: Callable[[int], str]) -> Iterator[Row]:
    [small] = costs((own_command(), script(size)), repeats=REPEATS)
    [large] = costs((own_command(), script(10 * size)), repeats=1)
    what = f"from {size:,} to {10 * size:,} {name}"
    yield ratio_row(f"{what}: time", large.seconds, small.seconds, "s", 13, "the smaller")
    yield ratio_row(f"{what}: memory", large.peak_mb, small.peak_mb, "MB", 13, "the smaller")

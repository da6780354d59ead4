"""One solver on one file. A job carries the file's bytes, so any machine can carry it out."""

import contextlib
import hashlib
import os
import platform
import re
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from smtbfm.bench.errors import BenchError
from smtbfm.bench.results import Result, Setting
from smtbfm.bench.smtlib.reading import ReadError, remove_status
from smtbfm.bench.suite import Benchmark, family_of, script_text
from smtbfm.bench.tracks import TRACKS
from smtbfm.bench.tracks.judging import Problem


class Job(NamedTuple):
    benchmark: Benchmark
    stored: bytes
    solver: str
    command: tuple[str, ...]
    setting: Setting


class Skipped(NamedTuple):
    file: str
    fault: str = ""  # empty if the file is sound, but not of the track's kind


def carry_out(job: Job) -> Result | Skipped:
    file = job.benchmark.file
    try:
        problem = read_problem(job.benchmark, job.stored)
    except BenchError as error:
        return Skipped(file, str(error))
    try:
        judged = TRACKS[job.setting.track](problem, job.command, job.setting)
    except ReadError as error:
        return Skipped(file, f"{file}: {error}")
    if judged is None:
        return Skipped(file)
    return Result(
        file=file,
        solver=job.solver,
        outcome=judged.outcome,
        score=judged.score,
        wall_s=round(judged.ending.wall, 6),
        cpu_s=round(judged.ending.cpu, 6),
        peak_mb=round(judged.ending.peak_mb, 1),
        answers=judged.answers,
        expected=problem.expected,
        detail=judged.detail,
        family=family_of(file),
        sha256=digest(job.stored),
        command=job.command,
        track=job.setting.track,
        timeout_s=job.setting.limits.timeout,
        memory_mb=job.setting.limits.memory_mb,
        checker=job.setting.checker,
        machine=this_machine(),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
        optima=judged.optima,
    )


def read_problem(benchmark: Benchmark, stored: bytes) -> Problem:
    script, stated = remove_status(script_text(benchmark.file, stored))
    indexed = benchmark.indexed.answers or stated
    if len(indexed) != len(stated):
        raise BenchError(
            f"{benchmark.file}: has {len(stated)} checks, but {len(indexed)} answers in index.tsv"
        )
    pairs = zip(indexed, stated, strict=True)
    expected = tuple(own if listed == "unknown" else listed for listed, own in pairs)
    return Problem(script, expected, benchmark.indexed.optima)


def digest(stored: bytes) -> str:
    return hashlib.sha256(stored).hexdigest()


@cache
def this_machine() -> dict[str, Any]:
    cpu = platform.machine()
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            cpu = model[1]
    return {
        "host": platform.node(),
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": cpu,
        "cores": os.cpu_count(),
        "memory_mb": psutil.virtual_memory().total >> 20,
    }

"""The targets that a race decides."""

from collections.abc import Iterator
from statistics import median

from smtbfm.bench.measure import PEERS
from smtbfm.bench.report.standings import Standings
from smtbfm.bench.solvers import Solvers, own_command
from smtbfm.bench.targets.row import Row, ratio_row

SMALL_SECONDS = 0.05
MOST_SLOW_SHARE = 0.02
MOST_MEMORY_MB = 332


def racers() -> Solvers:
    return {"smtbfm": own_command(), **PEERS}


def race_rows(standings: Standings) -> Iterator[Row]:
    ours, yices, z3 = (standings.totals[name] for name in racers())
    wrong, crashes = ours.outcomes["wrong"] + len(standings.disputed), ours.outcomes["error"]
    yield Row(
        "wrong or disputed answers, crashes", f"{wrong}, {crashes}", "none", not wrong + crashes
    )

    solved = len(ours.solved)
    yield Row(
        f"files solved, of {len(standings.files)}",
        f"{solved} (Yices {len(yices.solved)}, z3 {len(z3.solved)})",
        "more than each",
        solved > max(len(yices.solved), len(z3.solved)),
    )
    better = "Yices" if yices.par2 <= z3.par2 else "z3"
    yield ratio_row(
        "PAR-2", ours.par2, min(yices.par2, z3.par2), "s", 0.85, f"{better}, the better"
    )

    def seconds(solver: str, file: str) -> float:
        return standings.time_or_penalty(file, standings.runs[solver])

    files = standings.files
    if small := [file for file in files if seconds("yices", file) < SMALL_SECONDS]:
        mine, theirs = (1000 * median(seconds(s, f) for f in small) for s in ("smtbfm", "z3"))
        what = f"median of the {len(small)} files that take Yices under {SMALL_SECONDS} s"
        yield ratio_row(what, mine, theirs, "ms", 1.2, "z3")
    slow = sum(
        seconds("smtbfm", file) > max(1, 2 * min(seconds(peer, file) for peer in PEERS))
        for file in files
    )
    yield Row(
        "files that take over 1 s, and over twice the better of Yices and z3",
        f"{slow} ({slow / len(files):.1%})",
        f"at most {MOST_SLOW_SHARE:.0%}",
        slow <= MOST_SLOW_SHARE * len(files),
    )
    yield Row(
        "largest peak memory",
        f"{ours.peak_mb:,.0f} MB (Yices {yices.peak_mb:,.0f}, z3 {z3.peak_mb:,.0f})",
        f"at most {MOST_MEMORY_MB:,} MB",
        ours.peak_mb <= MOST_MEMORY_MB,
    )

"""The targets that a race decides."""

from collections.abc import Iterator
from statistics import geometric_mean

from smtbfm.bench.measure import PEERS
from smtbfm.bench.report.standings import Standings
from smtbfm.bench.solvers import Solvers, own_command
from smtbfm.bench.targets.row import Row, ratio_row

EASY_SECONDS = 0.2
HARD_SECONDS = 0.3
EASY_SHARE = 0.95
MOST_MEMORY_MB = 2048


def racers() -> Solvers:
    return {"smtbfm": own_command(), "simplex": (*own_command(), "--engine", "simplex"), **PEERS}


def race_rows(standings: Standings) -> Iterator[Row]:
    ours, simplex, yices, z3 = (standings.totals[name] for name in racers())
    wrong, crashes = (ours.outcomes[kind] + simplex.outcomes[kind] for kind in ("wrong", "error"))
    wrong += len(standings.disputed)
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

    if hard := [file for file in standings.files if seconds("yices", file) >= HARD_SECONDS]:
        mine, theirs = (geometric_mean(seconds(s, f) for f in hard) for s in ("smtbfm", "yices"))
        what = f"geometric mean on the {len(hard)} files that take Yices {HARD_SECONDS} s or more"
        yield ratio_row(what, mine, theirs, "s", 1, "Yices")
    yield Row(
        "files solved with BFM",
        f"{solved} (simplex alone {len(simplex.solved)})",
        "more than without",
        solved > len(simplex.solved),
    )
    if easy := {file for file in yices.solved if seconds("yices", file) <= EASY_SECONDS}:
        share = len(easy & ours.solved) / len(easy)
        yield Row(
            f"solved of the {len(easy)} files that Yices solves in {EASY_SECONDS} s",
            f"{share:.1%}",
            f"at least {EASY_SHARE:.0%}",
            share >= EASY_SHARE,
        )
    yield Row(
        "largest peak memory",
        f"{ours.peak_mb:,.0f} MB (Yices {yices.peak_mb:,.0f}, z3 {z3.peak_mb:,.0f})",
        f"at most {MOST_MEMORY_MB:,} MB",
        ours.peak_mb <= MOST_MEMORY_MB,
    )

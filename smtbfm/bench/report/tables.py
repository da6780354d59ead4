"""What a report says, whatever its medium."""

from collections.abc import Iterator

from smtbfm.bench.report.standings import QUICK_SECONDS, Standings, Tally
from smtbfm.bench.table import Table, figure

VIRTUAL_BEST = "virtual best"
FAILURES = ("unknown", "timeout", "memout", "error")


def headline(standings: Standings) -> str:
    limits = standings.setting.limits
    memory = f" and {limits.memory_mb} MB" if limits.memory_mb else ""
    return (
        f"{len(standings.files)} files, {standings.setting.track} track,"
        f" {limits.timeout:g} s{memory} a run, on {'; '.join(sorted(standings.machines))}"
    )


def summary_tables(standings: Standings) -> list[Table]:
    rivals = [comparison(standings)] if len(standings.solvers) > 1 else []
    return [ranking(standings), *rivals, by_family(standings)]


def ranking(standings: Standings) -> Table:
    tallies = [(solver, standings.totals[solver]) for solver in standings.solvers]
    if len(tallies) > 1:
        tallies.append((VIRTUAL_BEST, standings.tally(standings.virtual_best, standings.files)))
    failures = [each for each in FAILURES if any(tally.outcomes[each] for _, tally in tallies)]

    def cells(tally: Tally) -> dict[str, object]:
        row: dict[str, object] = {"solved": len(tally.solved), "wrong": tally.outcomes["wrong"]}
        row["PAR-2, s"] = figure(tally.par2)
        if standings.setting.track != "single-query":
            row["score"] = tally.score
        else:
            row |= {answer: tally.answers[answer] for answer in ("sat", "unsat")}
            if standings.setting.limits.timeout > QUICK_SECONDS:
                row[f"in {QUICK_SECONDS} s"] = tally.quick
        row |= {failure: tally.outcomes[failure] for failure in failures}
        return row | {"peak MB": f"{tally.peak_mb:,.0f}"}

    rows = [[solver, *map(str, cells(tally).values())] for solver, tally in tallies]
    return Table("Ranking", ["solver", *cells(Tally())], rows)


def comparison(standings: Standings) -> Table:
    """With variants of one solver as the rivals, this is what each technique earns."""
    base = standings.totals[standings.baseline]
    rows = [
        [
            solver,
            str(len(tally.solved - base.solved)),
            str(len(base.solved - tally.solved)),
            f"{tally.par2 / base.par2:.2f}" if base.par2 else "",
        ]
        for solver in standings.solvers
        if (tally := standings.totals[solver]) is not base
    ]
    header = ["solver", "files gained", "files lost", "PAR-2 ratio"]
    return Table(f"Against {standings.baseline}", header, rows)


def by_family(standings: Standings) -> Table:
    columns = [(solver, standings.runs[solver]) for solver in standings.solvers]
    if len(columns) > 1:
        columns.append((VIRTUAL_BEST, standings.virtual_best))

    def cell(tally: Tally) -> str:
        wrong = f", {tally.outcomes['wrong']} wrong" if tally.outcomes["wrong"] else ""
        return f"{len(tally.solved)} ({figure(tally.par2)}){wrong}"

    rows = [
        [family, str(len(files)), *(cell(standings.tally(runs, files)) for _, runs in columns)]
        for family, files in [*standings.files_by_family().items(), ("all", standings.files)]
    ]
    header = ["family", "files", *(solver for solver, _ in columns)]
    return Table("By family: solved (PAR-2, s)", header, rows)


def alerts(standings: Standings) -> Iterator[str]:
    """Each wrong answer and dispute, the first error of each solver, and gaps in the results."""
    for solver in standings.solvers:
        runs = standings.runs[solver]
        for file, run in runs.items():
            if run.outcome == "wrong":
                yield f"WRONG: {solver} on {standings.short_name(file)}: {run.detail}"
        if errors := [file for file, run in runs.items() if run.outcome == "error"]:
            others = f" and {len(errors) - 1} more" if len(errors) > 1 else ""
            file = min(errors)
            yield f"ERROR: {solver} on {standings.short_name(file)}{others}: {runs[file].detail}"
        if missing := len(standings.files) - len(runs):
            yield f"INCOMPLETE: {solver} has no result for {missing} of the files"
    for file in sorted(standings.disputed):
        claims = "; ".join(
            f"{solver} says {(run.optima or ','.join(run.answers))[:60]}"
            for solver, run in standings.runs_on(file).items()
            if run.answers
        )
        yield f"DISAGREEMENT on {standings.short_name(file)}: {claims}"

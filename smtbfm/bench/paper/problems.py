"""The paper's third table: its four kinds of problem, on our instances, beside today's solvers."""

from collections.abc import Iterator

from smtbfm.bench.errors import BenchError
from smtbfm.bench.families.diamonds import diamonds
from smtbfm.bench.families.equalities import equalities
from smtbfm.bench.families.jobshop import jobshop
from smtbfm.bench.families.pipeline import pipeline
from smtbfm.bench.families.railroad import railroad
from smtbfm.bench.families.random_formulas import random_structure
from smtbfm.bench.measure import installed_peers, solve
from smtbfm.bench.paper.published import SLOWEST_SECONDS
from smtbfm.bench.solvers import own_command
from smtbfm.bench.table import Table, figure


def instances(sizes: int) -> Iterator[tuple[str, str, str]]:
    """The kind, the name and the script of the smallest few of each kind."""
    for steps, stages in [(3, 2), (6, 3), (9, 4)][:sizes]:
        yield "hardware", f"pipeline, {steps} steps, {stages} stages", pipeline(steps, stages)
    for side in [3, 6, 9][:sizes]:
        yield "scheduling", f"{side} jobs on {side} machines", jobshop(side, side)
    for steps in [4, 12, 36][:sizes]:
        yield "timed automaton", f"railroad, {steps} steps", railroad(steps)
    for variables in [35, 100][:sizes]:
        yield "equalities", f"{variables} variables", equalities(variables)
    for size in [16, 1000][:sizes]:
        yield "diamonds", f"a chain of {size:,}", diamonds(size)
    for side in [30, 150][:sizes]:
        yield "random structure", f"{side} by {side}", random_structure(side, side)


def problems_table(sizes: int, timeout: float) -> Table:
    solvers = {"bfm": (*own_command(), "--engine", "bfm"), "auto": own_command()}
    solvers |= installed_peers()
    rows = []
    for kind, name, script in instances(sizes):
        runs = [solve(command, script, timeout) for command in solvers.values()]
        answers = {run.answers[0] for run in runs if run.score}
        if len(answers) > 1 or any(run.outcome == "wrong" for run in runs):
            said = ", ".join(f"{s} {run.answers}" for s, run in zip(solvers, runs, strict=True))
            raise BenchError(f"a wrong answer on {kind}, {name}: {said}", status=1)
        times = [figure(run.ending.wall) if run.score else run.outcome for run in runs]
        rows.append([kind, name, "".join(answers), *times, SLOWEST_SECONDS.get(kind, "")])
    header = ["kind", "instance", "answer", *solvers, "the paper's slowest"]
    return Table(f"Kinds of problem: wall seconds, of at most {timeout:g}", header, rows, 3)

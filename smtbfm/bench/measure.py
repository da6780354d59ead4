"""Times commands on a generated script, for the experiments that are not races."""

from smtbfm.bench.process.launch import Limits, find_program
from smtbfm.bench.results import Setting
from smtbfm.bench.smtlib.reading import remove_status
from smtbfm.bench.solvers import Solvers
from smtbfm.bench.tracks import single_query
from smtbfm.bench.tracks.judging import Judgement, Problem

PEERS: Solvers = {"yices": ("yices-smt2",), "z3": ("z3",)}


def installed_peers() -> Solvers:
    return {name: command for name, command in PEERS.items() if find_program(command[0])}


def solve(command: tuple[str, ...], script: str, timeout: float) -> Judgement:
    problem = Problem(*remove_status(script))
    return single_query.run(problem, command, Setting("single-query", Limits(timeout)))

"""Race solvers over benchmarks, and print the ranking."""

import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from smtbfm.bench.commands.flags import count, seconds
from smtbfm.bench.errors import BenchError
from smtbfm.bench.solvers import Solvers, own_command, parse_solver, parse_solvers

EXAMPLES = """\
smtbfm-bench run smtlib-benchmarks
smtbfm-bench run QF_LRA.tar.zst --solver smtbfm=smtbfm --solver z3=z3 --jobs 4 --out race.jsonl
smtbfm-bench run traces --track incremental --solver 'z3=z3 -in'
smtbfm-bench run QF_LRA --track unsat-core --checker z3
"""
TRACK_NAMES = ("single-query", "incremental", "unsat-core", "model-validation")


def add_arguments(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("paths", nargs="+", type=Path, metavar="PATH", help="a file, folder, list or .tar.zst")
    flag(
        "--solver",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="may be repeated; the file's path is appended to COMMAND (default: smtbfm)",
    )
    flag("--timeout", type=seconds, default=10.0, metavar="S", help="wall time (default: 10)")
    flag("--memory", type=count, metavar="MB", help="resident memory (default: no limit)")
    flag("--jobs", type=count, default=1, metavar="N", help="runs at a time (default: 1)")
    flag("--out", type=Path, metavar="FILE", help="append the results here, and resume from here")
    flag("--track", choices=TRACK_NAMES, default=TRACK_NAMES[0], help="default: %(default)s")
    flag("--checker", metavar="COMMAND", help="the solver that confirms unsat cores")
    flag("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, in place of --jobs")


def main(args: Namespace) -> int:
    from smtbfm.bench.pools import cluster_pool, local_pool
    from smtbfm.bench.process.launch import Limits, require_program
    from smtbfm.bench.race import race
    from smtbfm.bench.report.standings import Standings
    from smtbfm.bench.report.terminal import print_report
    from smtbfm.bench.results import Setting, read_results
    from smtbfm.bench.suite import find_benchmarks

    # A worker's smtbfm need not be installed where ours is.
    default = ("smtbfm",) if args.scheduler else own_command()
    solvers = parse_solvers(args.solver) or {"smtbfm": default}
    setting = Setting(args.track, Limits(args.timeout, args.memory), checker_of(args, solvers))
    if not args.scheduler:
        for command in filter(None, [*solvers.values(), setting.checker]):
            require_program(command[0])
    benchmarks = find_benchmarks(args.paths)

    with tempfile.TemporaryDirectory(prefix="smtbfm-bench-") as scratch:
        out = args.out or Path(scratch, "results.jsonl")
        with cluster_pool(args.scheduler) if args.scheduler else local_pool(args.jobs) as pool:
            faults = race(benchmarks, solvers, setting, pool, out)
        standings = Standings(read_results([out])) if out.stat().st_size else None
    if standings:
        print_report(standings)
    elif not faults:
        raise BenchError(f"no file is of the {args.track} track's kind")
    has_wrong_answer = bool(standings and standings.has_wrong_answer)
    if faults:
        raise BenchError("; ".join(faults), status=1 if has_wrong_answer else 2)
    return int(has_wrong_answer)


def checker_of(args: Namespace, solvers: Solvers) -> tuple[str, ...]:
    if (args.track == "unsat-core") != bool(args.checker):
        raise BenchError("--track unsat-core needs --checker, and no other track takes one")
    if not args.checker:
        return ()
    if args.checker in solvers:
        return solvers[args.checker]
    has_name = "=" in args.checker.partition(" ")[0]
    return parse_solver("--checker", args.checker if has_name else f"checker={args.checker}")[1]

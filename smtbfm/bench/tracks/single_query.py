"""Single query: the solver reads a file, and scores 1 for the right answer."""

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Setting
from smtbfm.bench.tracks.judging import Judgement, Problem, judge_output


def run(problem: Problem, solver: tuple[str, ...], setting: Setting) -> Judgement:
    return judge_output(launch(solver, setting.limits, script=problem.script), problem.expected)

"""Single query: the solver reads a file, and scores 1 for the right answer and its optima."""

from dataclasses import replace

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Setting
from smtbfm.bench.smtlib.evaluation import UNEVALUABLE
from smtbfm.bench.smtlib.optima import read_optima
from smtbfm.bench.smtlib.reading import commands
from smtbfm.bench.tracks.judging import Judgement, Problem, judge_output


def run(problem: Problem, solver: tuple[str, ...], setting: Setting) -> Judgement:
    judged = judge_output(launch(solver, setting.limits, script=problem.script), problem.expected)
    if not (judged.score and judged.answers == ("sat",) and asks_for_optima(problem)):
        return judged
    output = judged.ending.stdout
    try:
        judged = replace(judged, optima=read_optima(output[output.index("(objectives") :]))
    except UNEVALUABLE:
        return judged.revised("error", "printed no readable optima")
    if not problem.optima:
        return judged.revised("unchecked", score=1)
    if judged.optima != problem.optima:
        return judged.revised("wrong", f"found {judged.optima}, expected {problem.optima}")
    return judged


def asks_for_optima(problem: Problem) -> bool:
    name = "get-objectives"
    return name in problem.script and any(each.name == name for each in commands(problem.script))

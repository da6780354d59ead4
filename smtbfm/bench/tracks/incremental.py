"""Incremental: the solver hears one command at a time, and scores each right check in time."""

from dataclasses import replace

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Setting
from smtbfm.bench.smtlib.reading import CHECKS, Command, commands
from smtbfm.bench.tracks.judging import Judgement, Problem, is_competition_command, judge_answers

PRINT_SUCCESS = Command("set-option", "(set-option :print-success true)")


def run(problem: Problem, solver: tuple[str, ...], setting: Setting) -> Judgement | None:
    trace = [PRINT_SUCCESS, *filter(is_competition_command, commands(problem.script))]
    if any(command.name == "reset" for command in trace):
        return None  # the standard leaves open whether `reset` gets a reply
    ending = launch(solver, setting.limits, trace=[command.text for command in trace])

    answers = []
    complaint = "gave other than one line for each command" if ending.stop == "refused" else ""
    *replies, _unfinished = ending.stdout.split("\n", len(trace))
    for command, line in zip(trace, replies, strict=False):
        reply = line.strip()
        if reply not in (("sat", "unsat", "unknown") if command.name in CHECKS else ("success",)):
            complaint = f"replied to {command.name} with: {reply}"
            break
        if command.name in CHECKS:
            answers.append(reply)

    judged = judge_answers(ending, tuple(answers), problem.expected, complaint)
    decided = len(answers) - answers.count("unknown")
    return replace(judged, score=0 if judged.outcome == "wrong" else decided)

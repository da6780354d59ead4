"""Unsat core: the score is the number of assertions left out of a core that a checker confirms."""

from itertools import pairwise
from typing import NamedTuple

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Setting
from smtbfm.bench.smtlib.reading import COMMAND_NAME, Command, ReadError, read_first, symbol
from smtbfm.bench.tracks.judging import (
    Judgement,
    Problem,
    after_answer,
    judge_output,
    sole_query,
    with_request,
)


class Line(NamedTuple):
    """A command as the solver gets it, and as the checker does if it is not in the core."""

    label: str | None  # every assertion has one, and nothing else does
    text: str
    left_out: str


def run(problem: Problem, solver: tuple[str, ...], setting: Setting) -> Judgement | None:
    query = sole_query(problem, "unsat")
    if query is None:
        return None
    prefix = "core!"
    while prefix in problem.script:
        prefix += "!"
    lines = [labelled(command, f"{prefix}{i}") for i, command in enumerate(query)]
    script = with_request(":produce-unsat-cores", (line.text for line in lines), "get-unsat-core")
    judged = judge_output(launch(solver, setting.limits, script=script), problem.expected)
    if not judged.score:
        return judged
    if judged.answers != ("unsat",):
        return judged.revised("unchecked", "answered sat, so there is no core")
    return judge_core(judged, lines, setting)


def labelled(command: Command, fresh_label: str) -> Line:
    if command.name != "assert":
        return Line(None, command.text, command.text)
    term = COMMAND_NAME.sub("", command.text[:-1], count=1)
    text = f"(assert (! {term} :named {fresh_label}))"
    if ":named" not in term:
        return Line(fresh_label, text, "")
    # Later terms may use a name given here, so the term stays, as part of a tautology.
    left_out = f"(assert (or true {term}))"
    match read_first(term):
        case ["!", _, *attributes]:
            for keyword, name in pairwise(attributes):
                if keyword == ":named":
                    return Line(symbol(name), command.text, left_out)
    return Line(fresh_label, text, left_out)


def judge_core(judged: Judgement, lines: list[Line], setting: Setting) -> Judgement:
    labels = {line.label for line in lines if line.label is not None}
    response = after_answer(judged.ending.stdout).strip()
    try:
        names = read_first(response)
        core = {symbol(name) for name in names}
    except ReadError as error:
        return judged.revised("error", f"unreadable core: {error}")
    if not isinstance(names, list) or not core <= labels:
        return judged.revised("error", f"not a list of the script's labels: {response}")

    assert setting.checker, "the command line demands a checker for this track"
    reduced = [line.text if line.label in core else line.left_out for line in lines]
    script = "\n".join([*reduced, "(check-sat)\n"])
    check = judge_output(launch(setting.checker, setting.limits, script=script), ("unsat",))
    if check.outcome == "wrong":
        return judged.revised("wrong", "the checker finds the core satisfiable")
    if check.outcome != "correct":
        return judged.revised("unchecked", f"the checker failed: {check.detail or check.outcome}")
    return judged.revised("correct", score=len(labels) - len(core))

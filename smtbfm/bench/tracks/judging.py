"""What all tracks share: reading a solver's answers, and holding them to the expected ones."""

import re
import signal
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from smtbfm.bench.process.launch import Ending
from smtbfm.bench.results import Outcome
from smtbfm.bench.smtlib.reading import Command, commands

ANSWER_OR_ERROR = re.compile(
    r"^[ \t]*(?:(?P<answer>sat|unsat|unknown)[ \t\r]*$|\(error\b.*)", re.MULTILINE
)
LONGEST_DETAIL = 300


class Problem(NamedTuple):
    script: str  # without `:status`
    expected: tuple[str, ...]  # sat, unsat or unknown, for each check
    optima: str = ""  # as `read_optima` spells them, if they are known


@dataclass(frozen=True)
class Judgement:
    ending: Ending
    answers: tuple[str, ...]
    outcome: Outcome
    score: int = 0
    detail: str = ""
    optima: str = ""

    def revised(self, outcome: Outcome, detail: str = "", score: int = 0) -> "Judgement":
        return replace(self, outcome=outcome, score=score, detail=detail[:LONGEST_DETAIL])


def judge_output(ending: Ending, expected: tuple[str, ...]) -> Judgement:
    """Judge the answers that come before any error: after one, the script is another script."""
    answers: list[str] = []
    complaint = ""
    for match in ANSWER_OR_ERROR.finditer(ending.stdout):
        if len(answers) == len(expected):
            if match["answer"]:
                complaint = "more answers than checks"
                break
        elif match["answer"]:
            answers.append(match["answer"])
        else:
            complaint = match[0].strip()
            break
    return judge_answers(ending, tuple(answers), expected, complaint)


def judge_answers(
    ending: Ending, answers: tuple[str, ...], expected: tuple[str, ...], complaint: str
) -> Judgement:
    """A wrong answer is wrong however the run ends. A right one needs a clean end as well."""
    judged = Judgement(ending, answers, "correct", score=1)
    for check, (answer, status) in enumerate(zip(answers, expected, strict=False), start=1):
        if {answer, status} == {"sat", "unsat"}:
            place = f" at check {check}" if len(expected) > 1 else ""
            return judged.revised("wrong", f"answered {answer}{place}, expected {status}")
    if ending.stop == "flood":
        return judged.revised("error", "flooded its output")
    if complaint:
        return judged.revised("error", complaint)
    if ending.stop == "timeout" or ending.stop == "memout":
        return judged.revised(ending.stop)
    # z3 exits with 1 after a `get-model` that follows `unsat`, so a status alone is no fault.
    if ending.status < 0 or len(answers) < len(expected) or (ending.status and not answers):
        return judged.revised("error", describe_exit(ending))
    if "unknown" in answers:
        return judged.revised("unknown")
    if "unknown" in expected or not expected:
        return judged.revised("unchecked", score=1)
    return judged


def describe_exit(ending: Ending) -> str:
    if ending.status < 0:
        cause = f"died of signal {-ending.status} ({signal.strsignal(-ending.status)})"
    else:
        cause = f"exited with status {ending.status} and no answer"
    last_words = (ending.stderr.strip() or ending.stdout.strip()).rpartition("\n")[2]
    return f"{cause}: {last_words}" if last_words else cause


def after_answer(output: str) -> str:
    """What follows the first answer: a core or a model."""
    answer = ANSWER_OR_ERROR.search(output)
    return output[answer.end() :] if answer else ""


def with_request(option: str, query: Iterable[str], request: str) -> str:
    """A script that checks the query, and then asks for what the option enables."""
    lines = [f"(set-option {option} true)", *query, "(check-sat)", f"({request})", "(exit)"]
    return "\n".join(lines) + "\n"


def is_competition_command(command: Command) -> bool:
    """The competition feeds no `set-info` or `get-*`, and sets the options itself."""
    if command.name == "set-option":
        return ":global-declarations" in command.text
    return command.name not in ("set-info", "echo") and not command.name.startswith("get-")


def sole_query(problem: Problem, status: str) -> list[Command] | None:
    """The commands before the only check, or None if there is more to the problem than that."""
    if problem.expected not in ((status,), ("unknown",)):
        return None
    query: list[Command] = []
    for command in filter(is_competition_command, commands(problem.script)):
        if command.name == "check-sat":
            return query
        if not command.name.startswith(("set-", "declare-", "define-", "assert")):
            break
        query.append(command)
    return None

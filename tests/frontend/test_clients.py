"""What real clients send. Comments in each script say how it is run, and what it must answer."""

import re
import subprocess
from fractions import Fraction

from .dialogue import ENVIRONMENT, link

TOKEN = re.compile(r'"(?:[^"]|"")*"|\|[^|]*\||[^\s()]+|[()]')


def expressions(text):
    """Each as a token, or a list of expressions."""
    stack = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        else:
            finished = stack.pop() if token == ")" else token
            stack[-1].append(finished)
    (top,) = stack
    return top


def meaning(expression):
    if isinstance(expression, str):
        return Fraction(expression) if re.fullmatch(r"[0-9.]+", expression) else expression
    match list(map(meaning, expression)):
        case ["-", Fraction() as number]:
            return -number
        case ["/", Fraction() as top, Fraction() as bottom]:
            return top / bottom
        case items:
            return items


def fits(response, expected):
    is_error = response[:1] == ["error"]
    if expected in ("error", "any"):
        return is_error == (expected == "error")
    if expected.startswith("text "):
        return [response] == expressions(expected.removeprefix("text "))
    return [meaning(response)] == meaning(expressions(expected))


def holds(path, folder):
    script = path.read_text("utf-8")

    def notes(key):
        return re.findall(rf"(?m)^; {key}: (.*)$", script)

    flags = " ".join(notes("flags")).split()
    done = subprocess.run(
        [link(folder, *notes("as")), *flags, *([] if "-in" in flags else [path])],
        input=script if "-in" in flags else "",
        capture_output=True,
        encoding="utf-8",
        env=ENVIRONMENT,
        timeout=120,
    )
    responses, expected = expressions(done.stdout), notes("expect")
    return (
        done.returncode == sum(map(int, notes("exit")))
        and len(responses) == len(expected)
        and all(map(fits, responses, expected))
    )


def test_every_case(inputs, tmp_path):
    cases = sorted((inputs / "sets" / "clients").glob("*.smt2"))
    assert cases
    assert [path.name for path in cases if not holds(path, tmp_path)] == []

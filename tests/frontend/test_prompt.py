"""The prompt, through a pseudo-terminal."""

import pexpect
import pytest

from .dialogue import COMMAND, ENVIRONMENT, pigeonhole

PROMPT = "smtbfm> "
UP, LEFT = "\x1b[A", "\x1b[D"


@pytest.fixture
def spawn():
    children = []

    def spawn(*arguments):
        environment = {**ENVIRONMENT, "TERM": "xterm", "INPUTRC": "/dev/null"}
        program, *rest = [*COMMAND, *map(str, arguments)]
        children.append(pexpect.spawn(program, rest, env=environment, encoding="utf-8", timeout=60))
        return children[-1]

    yield spawn
    for child in children:
        child.close(force=True)


def answer(terminal, keys):
    """Type a line, and return what appears between it and the next prompt."""
    terminal.send(keys + "\r")
    terminal.expect_exact("\r\n")
    terminal.expect_exact(PROMPT)
    return terminal.before.strip()


def test_lines_continue_and_can_be_edited_and_recalled(spawn):
    terminal = spawn()
    terminal.expect_exact(PROMPT)
    terminal.sendline("(check-sat")
    terminal.expect_exact("...> ")
    assert answer(terminal, ")") == "sat"
    assert answer(terminal, f'(echo "ac"){LEFT * 3}b') == '"abc"'
    assert answer(terminal, UP) == '"abc"'
    terminal.sendeof()
    assert terminal.wait() == 0


def test_ctrl_c_drops_what_is_being_typed(spawn):
    terminal = spawn()
    terminal.expect_exact(PROMPT)
    terminal.sendline("(assert (and false")
    terminal.expect_exact("...> ")
    terminal.send("abc")
    terminal.expect_exact("abc")
    terminal.sendintr()
    terminal.expect_exact(PROMPT)
    assert answer(terminal, "(check-sat)") == "sat"


def test_ctrl_c_ends_a_check_and_keeps_the_stack(spawn):
    terminal = spawn()
    terminal.delaybeforesend = None
    terminal.expect_exact(PROMPT)
    answer(terminal, "(declare-const x Real) (assert (= x 7)) (push 1)")
    lines = pigeonhole().splitlines()
    for start in range(0, len(lines), 20):
        assert answer(terminal, "".join(lines[start : start + 20])) == ""
    terminal.sendline("(check-sat)")
    terminal.expect(r"checking: \d+\.\d s")
    terminal.sendintr()
    terminal.expect_exact("unknown\r\n")
    terminal.expect_exact(PROMPT)
    assert answer(terminal, "(pop 1) (check-sat) (get-value (x))") == "sat\r\n((x 7.0))"


def test_a_file_gets_the_progress_line_which_the_answer_erases(spawn, tmp_path):
    (tmp_path / "hard.smt2").write_text(pigeonhole() + "(check-sat)")
    transcript = spawn("--timeout", 1.5, tmp_path / "hard.smt2").read()
    assert "checking: " in transcript
    assert transcript.endswith("\r\x1b[Kunknown\r\n")

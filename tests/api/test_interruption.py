"""A timer or a signal handler ends a check. Each has its own process, in case it crashes."""

import pytest

import smtbfm
from tests.frontend.dialogue import pigeonhole

from .processes import run_python

TRIGGERS = {
    "thread": "threading.Timer(0.1, stop).start()",
    "signal": "signal.signal(signal.SIGALRM, stop); signal.setitimer(signal.ITIMER_REAL, 0.1)",
}


@pytest.mark.parametrize("trigger", TRIGGERS)
@pytest.mark.parametrize(
    ("method", "expected"),
    [("interrupt", "unknown sat\nsat\n"), ("close", "unknown\nthe interpreter is closed\n")],
)
def test_a_check_is_ended_from_outside(trigger, method, expected):
    program = f"""
        import signal, threading, smtbfm

        dialogue = smtbfm.Interpreter()
        dialogue.send("(check-sat) (push 1)" + {pigeonhole()!r})

        def stop(*signal_and_frame):
            dialogue.{method}()

        {TRIGGERS[trigger]}
        print(*dialogue.send("(check-sat) (pop 1) (check-sat)"))
        try:
            print(*dialogue.send("(check-sat)"))
        except ValueError as error:
            print(error)
    """
    assert run_python(program) == expected


def test_an_interruption_between_sends_has_no_effect():
    with smtbfm.Interpreter() as dialogue:
        dialogue.interrupt()
        assert dialogue.send("(check-sat)") == ["sat"]

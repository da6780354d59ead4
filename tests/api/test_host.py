"""A library leaves its host alone."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import smtbfm
from tests.core.formulas import random_script
from tests.core.harness import z3_verdict
from tests.core.test_limits import pigeons
from tests.frontend.dialogue import IS_SANITIZED

from .processes import run_python


def test_the_import_loads_nothing_else():
    program = """
        import sys
        before = set(sys.modules)
        import smtbfm
        print(*set(sys.modules) - before)
    """
    assert run_python(program) == "smtbfm\n"


def test_a_solve_changes_no_setting_of_the_process():
    program = """
        import gc, signal, sys

        def settings():
            # The kernel's list also has the handlers that C code has installed.
            caught = [line for line in open("/proc/self/status") if line.startswith("SigCgt")]
            handlers = [signal.getsignal(number) for number in signal.valid_signals()]
            collector = gc.isenabled(), gc.get_threshold(), gc.get_freeze_count()
            limits = sys.getrecursionlimit(), sys.get_int_max_str_digits()
            return limits, collector, handlers, caught

        before = settings()
        import smtbfm
        deep = "(and p (or (not p) " * 20_000 + f"(= (* 3 x) 1{'0' * 5000})" + "))" * 20_000
        script = f"(declare-const x Real) (declare-const p Bool) (assert {deep}) (check-sat)"
        assert smtbfm.solve(script).model["x"] * 3 == 10**5000
        assert f"(/ 1{'0' * 5000} 3)" in smtbfm.Interpreter().send(script + "(get-value (x))")[1]
        print(settings() == before, "pysmt" in sys.modules)
    """
    assert run_python(program) == "True False\n"


def test_ctrl_c_raises_and_the_solver_goes_on():
    program = f"""
        import os, signal, threading, smtbfm

        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it

        def interrupted(call, *arguments):
            threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
            try:
                call(*arguments)
            except KeyboardInterrupt:
                return True

        hard, solve, dialogue = {pigeons(14)!r}, smtbfm.solve, smtbfm.Interpreter()
        dialogue.send("(push 1)" + hard)
        print(interrupted(solve, hard + "(check-sat)"))
        print(interrupted(dialogue.send, "(check-sat) (exit)"))
        print(*dialogue.send("(pop 1) (check-sat)"))
    """
    assert run_python(program).split() == ["True", "True", "sat"]


@pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer reserves terabytes")
@pytest.mark.parametrize("megabytes", [2, 4, 6, 9, 12, 16])
def test_memory_that_runs_out_in_a_check_gives_unknown(megabytes):
    program = f"""
        import resource, sys, smtbfm
        from itertools import combinations

        sys.stderr = None  # with no memory, Python complains of each generator that it closes
        names = [[f"p{{pigeon}}.{{hole}}" for hole in range(40)] for pigeon in range(41)]
        script = [f"(declare-const {{name}} Bool)" for row in names for name in row]
        script += [f"(assert (or {{' '.join(row)}}))" for row in names]
        for column in zip(*names):
            script += [f"(assert (not (and {{p}} {{q}})))" for p, q in combinations(column, 2)]
        dialogue = smtbfm.Interpreter(timeout=60)
        dialogue.send("(check-sat) (push 1)" + "".join(script) + "(set-option :timeout 0.5)")
        dialogue.send("(check-sat) (set-option :timeout 60)")
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + ({megabytes} << 20), -1))
        print(*dialogue.send("(check-sat) (get-info :reason-unknown) (pop 1) (check-sat)"))
    """
    assert run_python(program) == "unknown (:reason-unknown memout) sat\n"


def test_solvers_in_threads_do_not_disturb_each_other():
    scripts = [*map(random_script, range(40)), *[pigeons(5)] * 4][::-1]
    with ThreadPoolExecutor(8) as pool:
        slow = pool.submit(smtbfm.solve, pigeons(14) + "(check-sat)", timeout=0.5)
        results = list(pool.map(smtbfm.solve, [script + "(check-sat)" for script in scripts]))
    assert slow.result().status == "unknown"
    assert [result.status for result in results] == [z3_verdict(script) for script in scripts]


USES = {
    "pySMT": """
        from pysmt.shortcuts import REAL, Solver, Symbol
        from smtbfm.pysmt import register

        register()
        x, y = Symbol("x", REAL), Symbol("y", REAL)
        formula, count = (x + 2**70 * y > 1) & ((x < y) | (y < 0)), 10_000

        def use():
            with Solver(name="smtbfm", solver_options={"engine": "simplex"}) as solver:
                assert solver.is_sat(formula) and solver.get_model()
    """,
    "API": """
        import smtbfm

        script = "(declare-const x Real) (declare-const y Real) (assert (< 0 x y 1)) (check-sat)"
        count = 1000

        def use():
            assert smtbfm.solve(script).model
            with smtbfm.Interpreter() as dialogue:
                assert dialogue.send(script) == ["sat"]
    """,
}


@pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer holds on to freed memory")
@pytest.mark.parametrize("way", USES)
def test_closed_solvers_leave_memory_flat_without_the_collector(way):
    measure = """
        import gc
        from smtbfm.support.limits import resident_megabytes

        gc.disable()
        for _ in range(200):
            use()
        before = resident_megabytes()
        for _ in range(count):
            use()
        print(resident_megabytes() - before)
    """
    assert float(run_python(USES[way] + measure, PYSMT_SOLVER="none")) < 0.5

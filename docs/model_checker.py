"""Proves a railroad crossing safe for all time, by McMillan's interpolation-based model checking.

A train that comes near signals. The gate starts to lower within 1 minute, and is down within 1
more. Can the train be on the crossing while the gate is not down?

    python docs/model_checker.py [MINUTES]    the train needs more than this to arrive (2)
"""

import sys
from itertools import count

import smtbfm

FLAGS = ["near", "crossing", "lowering", "down"]
CLOCKS = ["train", "gate"]  # the minutes since the signal, and since the gate began to lower
STATE = dict.fromkeys(FLAGS, "Bool") | dict.fromkeys(CLOCKS, "Real")

INITIAL = "(not (or near0 crossing0 lowering0 down0))"
ACCIDENT = "(and crossing0 (not down0))"  # in no initial state, so the search starts one step on


def transition(journey: str) -> str:
    """From state 0 to state 1: `wait` minutes pass, and then one event happens."""

    def event(guard: str, **changes: str) -> str:
        after = {x: f"{x}0" for x in FLAGS} | {x: f"(+ {x}0 wait)" for x in CLOCKS} | changes
        return f"(and {guard} {' '.join(f'(= {x}1 {after[x]})' for x in STATE)})"

    gate_is_due = "(and near0 (not lowering0) (not down0))"
    train_is_due = f"(and near0 (> (+ train0 wait) {journey}))"
    return f"""(and (>= wait 0)
        (=> {gate_is_due} (<= (+ train0 wait) 1))
        (=> lowering0 (<= (+ gate0 wait) 1))
        (or {event("(not (or near0 crossing0))", near="true", train="0")}
            {event(gate_is_due, lowering="true", gate="0")}
            {event("lowering0", lowering="false", down="true")}
            {event(train_is_due, near="false", crossing="true")}
            {event("crossing0", crossing="false", down="false")}))"""


def state(k: int) -> str:
    return " ".join(f"{x}{k}" for x in STATE)


def parameters(k: int) -> str:
    return " ".join(f"({x}{k} {sort})" for x, sort in STATE.items())


def ask(solver: smtbfm.Interpreter, commands: str) -> list[str]:
    responses = solver.send(commands)
    if any(each.startswith(("(error", "unknown")) for each in responses):
        raise RuntimeError(responses)
    return responses


def interpolant(solver: smtbfm.Interpreter, a: str, b: str) -> str | None:
    """None if the two formulas can hold together."""
    ask(solver, f"(push 1) (assert (! {a} :named A)) (assert (! {b} :named B))")
    found = None
    if ask(solver, "(check-sat)") == ["unsat"]:
        found = ask(solver, "(get-interpolants A B)")[0][1:-1]
    ask(solver, "(pop 1)")
    return found


def verify(solver: smtbfm.Interpreter, step: str) -> tuple[int, str | None]:
    """The depth that it took, and an inductive invariant, or None if there is an accident."""
    ask(solver, f"(define-fun step ({parameters(0)} (wait Real) {parameters(1)}) Bool {step})")
    ask(solver, f"(define-fun accident ({parameters(0)}) Bool {ACCIDENT})")
    steps: list[str] = []
    for depth in count():
        for x, sort in (STATE | {"wait": "Real"}).items():
            ask(solver, f"(declare-const {x}{depth} {sort})")
        if not depth:
            continue
        steps.append(f"(step {state(depth - 1)} wait{depth} {state(depth)})")
        doomed = f"(accident {state(depth)})"  # state 1 has an accident ahead, within the depth
        for k in range(depth - 1, 0, -1):
            doomed = f"(or (accident {state(k)}) (and {steps[k]} {doomed}))"

        # Each interpolant covers the successors of the last, and has no doomed state.
        reached = [INITIAL]
        while image := interpolant(solver, f"(and {reached[-1]} {steps[0]})", doomed):
            image = f"(let ({' '.join(f'({x}1 {x}0)' for x in STATE)}) {image})"
            invariant = f"(or false {' '.join(reached)})"
            if ask(solver, f"(check-sat-assuming ({image} (not {invariant})))") == ["unsat"]:
                return depth, invariant
            reached.append(image)
        if reached == [INITIAL]:  # nothing was approximated, so the run is real
            break
    return depth, None


if __name__ == "__main__":
    with smtbfm.Interpreter() as interpreter:
        depth, invariant = verify(interpreter, transition(sys.argv[1] if sys.argv[1:] else "2"))
    print("safe for all time" if invariant else f"an accident can happen in {depth} steps")

"""Bounded model checking of a timed automaton.

A clock is kept as the time of its last reset, so every atom is a difference constraint.
"""

from collections.abc import Iterator

from smtbfm.bench.families.writing import (
    Status,
    declare,
    family,
    joined,
    preamble,
    require_at_least,
)

FLAGS = ("near", "crossing", "lowering", "down")
RESETS = ("signalled", "lowered")


@family
def railroad(steps: int = 4, status: Status = "unsat") -> Iterator[str]:
    """A railroad crossing: can a train be on it, within some steps, while the gate is not down?

    A train that comes near signals. The gate starts to lower within 1 minute, and is down within
    1 more. The train needs over 2 minutes to arrive (unsat: safe), or just over 1 (sat).
    """
    if status == "sat":
        require_at_least(3, "steps", steps, "for the train to reach the crossing")
    yield from preamble("QF_RDL", status)
    yield from declare_state(0)
    yield f"(assert {joined('and', [f'(not {flag}0)' for flag in FLAGS])})"
    for k in range(1, steps + 1):
        yield f"; Step {k}: time passes, as far as the gate's deadlines allow; then one event."
        yield from declare_state(k)
        yield from step(k - 1, k, journey=2 if status == "unsat" else 1)
    yield "; The accident."
    accidents = [f"(and crossing{k} (not down{k}))" for k in range(1, steps + 1)]
    yield "(assert " + joined("or", accidents, "\n  ") + ")"
    yield "(check-sat)"


def declare_state(k: int) -> Iterator[str]:
    yield from declare("Bool", (f"{flag}{k}" for flag in FLAGS))
    yield from declare("Real", (f"{time}{k}" for time in ("now", *RESETS)))


def step(old: int, new: int, journey: int) -> Iterator[str]:
    def event(guard: str, **changes: bool) -> str:
        """A flag named in `changes` takes that value, a clock is reset, and the rest stay."""
        effects = [guard]
        for flag in FLAGS:
            if flag in changes:
                effects.append(f"{flag}{new}" if changes[flag] else f"(not {flag}{new})")
            else:
                effects.append(f"(= {flag}{new} {flag}{old})")
        for reset in RESETS:
            source = f"now{new}" if reset in changes else f"{reset}{old}"
            effects.append(f"(= {reset}{new} {source})")
        return joined("and", effects)

    gate_is_due = f"(and near{old} (not lowering{old}) (not down{old}))"
    train_is_due = f"(and near{old} (> (- now{new} signalled{old}) {journey}))"
    events = [
        event(f"(not near{old}) (not crossing{old})", near=True, signalled=True),
        event(gate_is_due, lowering=True, lowered=True),
        event(f"lowering{old}", lowering=False, down=True),
        event(train_is_due, near=False, crossing=True),
        event(f"crossing{old}", crossing=False, down=False),
    ]
    yield f"(assert (>= now{new} now{old}))"
    yield f"(assert (=> {gate_is_due} (<= (- now{new} signalled{old}) 1)))"
    yield f"(assert (=> lowering{old} (<= (- now{new} lowered{old}) 1)))"
    yield "(assert " + joined("or", events, "\n  ") + ")"

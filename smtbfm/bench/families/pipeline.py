"""Bounded model checking of a processor's pipeline against its specification."""

from collections.abc import Iterator

from smtbfm.bench.families.writing import (
    Status,
    declare,
    family,
    joined,
    preamble,
    require_at_least,
)


@family
def pipeline(steps: int = 3, stages: int = 2, status: Status = "unsat") -> Iterator[str]:
    """A pipeline with bypasses: can it differ from a machine that runs one instruction at a time?

    Each instruction reads register a or b, adds 1, and writes a or b. In the pipeline the write
    lands `stages` cycles later, and a bypass from each stage hands on results that are still in
    flight (unsat: correct). The sat form lacks the bypass from the last stage.
    """
    yield from preamble("QF_LRA", status)
    yield from comparison(steps, stages, status, "Real", "(+ {operand} 1)")


@family
def alu_pipeline(steps: int = 3, stages: int = 2, status: Status = "unsat") -> Iterator[str]:
    """A pipeline with its arithmetic unit abstracted: are the bypasses right, whatever that does?

    Each instruction reads register a or b, hands it to the ALU with an opcode, and writes a or b.
    In the pipeline the write lands `stages` cycles later, and a bypass from each stage hands on
    results that are still in flight (unsat: correct). The sat form lacks the last bypass.
    """
    yield from preamble("QF_UF", status)
    yield "(declare-sort Word 0)"
    yield "(declare-sort Opcode 0)"
    yield "(declare-fun alu (Opcode Word) Word)"
    yield from declare("Opcode", (f"opcode{k}" for k in range(steps)))
    yield from comparison(steps, stages, status, "Word", "(alu opcode{k} {operand})")


def comparison(steps: int, stages: int, status: Status, word: str, unit: str) -> Iterator[str]:
    """Both machines, over words of that sort. `unit` is the template of an instruction's result."""

    def execute(machine: str, k: int, operand: str) -> Iterator[str]:
        result, a, b = f"{machine}_result{k}", f"{machine}_a", f"{machine}_b"
        yield f"(define-fun {result} () {word} {unit.format(k=k, operand=operand)})"
        yield f"(define-fun {a}{k + 1} () {word} (ite writes_a{k} {result} {a}{k}))"
        yield f"(define-fun {b}{k + 1} () {word} (ite writes_a{k} {b}{k} {result}))"

    bypasses = stages - 1
    if status == "sat":
        require_at_least(2, "stages", stages, "for a bypass to be missing")
        require_at_least(stages, "steps", steps, "for the missing bypass to show")
        bypasses -= 1
    yield from declare(word, ["spec_a0", "spec_b0", "pipe_a0", "pipe_b0"])
    yield "(assert (and (= spec_a0 pipe_a0) (= spec_b0 pipe_b0)))"
    for k in range(steps):
        yield f"; Instruction {k}."
        yield from declare("Bool", [f"reads_a{k}", f"writes_a{k}"])
        yield from execute("spec", k, read_register("spec", k, k))
        operand = read_register("pipe", k, max(0, k - stages + 1))
        for ahead in range(max(0, k - bypasses), k):
            operand = f"(ite (= reads_a{k} writes_a{ahead}) pipe_result{ahead} {operand})"
        yield from execute("pipe", k, operand)
    yield "; Some result differs."
    differences = [f"(distinct spec_result{k} pipe_result{k})" for k in range(steps)]
    yield "(assert " + joined("or", differences, "\n  ") + ")"
    yield "(check-sat)"


def read_register(machine: str, k: int, writes_landed: int) -> str:
    return f"(ite reads_a{k} {machine}_a{writes_landed} {machine}_b{writes_landed})"

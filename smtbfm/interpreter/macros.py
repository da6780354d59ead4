# cython: boundscheck=False, infer_types=True
"""Functions defined with parameters.

A body is read once, at its definition. Its names are resolved and its sorts checked, and what does
not depend on a parameter is built. The rest becomes a straight-line program with no repeated step.
A use runs that program, and is remembered.
"""

from __future__ import annotations

import cython

from smtbfm.interpreter.operators import Operator, Operators, identity
from smtbfm.terms.sizes import TermError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.terms.sort import Sort

MAX_EXPANSION = 10_000_000  # nodes of macro bodies that one command may expand
MAX_REMEMBERED = 2_000_000  # the same, of the expansions that later commands can use


@cython.final
@cython.cclass
class Step:
    """An operand that only a use can tell. With no operator, it is a parameter."""

    operator: Operator
    args: list[Any]
    sort = cython.declare(object, visibility="readonly")

    def __init__(self, operator: Any, args: list[Any], sort: Sort) -> None:
        self.operator, self.args, self.sort = operator, args, sort


@cython.final
@cython.cclass
class Program:
    """Its registers hold the arguments, then the constants, then the result of each instruction."""

    constants: list[Any]
    instructions: list[Any]  # an operator, and the registers of its arguments
    result: cython.Py_ssize_t
    size: cython.Py_ssize_t  # in nodes of the body


@cython.final
@cython.cclass
class Definition:
    """Collects the steps of a body, each after its arguments."""

    parameters = cython.declare(list, visibility="readonly")
    steps: dict[Any, Step]

    def __init__(self, domain: tuple[Sort, ...]) -> None:
        self.parameters = [Step(None, [], sort) for sort in domain]
        self.steps = {}

    def is_deferred(self, operand: Any) -> bool:
        return type(operand) is Step

    def defer(self, operator: Operator, args: list[Any], sort: Sort) -> Step | None:
        """None if it can be built now. A bound variable cannot: each use needs a fresh one."""
        if operator.style != "fresh" and Step not in map(type, args):
            return None
        key = (operator, sort, *[identity(arg) for arg in args])
        return self.steps.setdefault(key, Step(operator, args, sort))

    def compile(self, result: Any, size: int) -> Program:
        step: Step
        needed = {result: None}
        for step in reversed(self.steps.values()):
            if step in needed:
                needed.update(dict.fromkeys(step.args))
        steps = [step for step in self.steps.values() if step in needed]
        program = Program()
        program.constants = [operand for operand in needed if type(operand) is not Step]
        register = {held: i for i, held in enumerate(self.parameters + program.constants + steps)}
        program.instructions = [
            (step.operator, tuple([register[arg] for arg in step.args])) for step in steps
        ]
        program.result, program.size = register[result], size
        return program


@cython.final
@cython.cclass
class Expander:
    operators: Operators
    results: dict[Any, Any]  # by program and arguments
    expanded: cython.Py_ssize_t  # in this command
    remembered: cython.Py_ssize_t

    def __init__(self, operators: Operators) -> None:
        self.operators = operators
        self.results = {}

    def end_command(self, has_failed: bool) -> None:
        """What a failed command built is let go, since it may hold all that a limit allows."""
        self.remembered += self.expanded
        self.expanded = 0
        if has_failed or self.remembered > MAX_REMEMBERED:
            self.results, self.remembered = {}, 0

    def expand(self, program: Program, args: list[Any]) -> Any:
        """The result's sort may be lower than the macro's. Raises TermError at the limit."""
        operator: Operator
        sources: tuple[int, ...]
        registers: list[Any]
        callers: list[Any] = []
        call = call_of(program, args)
        if call in self.results:
            return self.results[call]
        registers, at = self._enter(program, args), cython.cast(cython.Py_ssize_t, 0)
        while True:
            if at == len(program.instructions):
                result = self.results[call] = registers[program.result]
                if not callers:
                    return result
                program, registers, at, call = callers.pop()
            else:
                operator, sources = program.instructions[at]
                at += 1
                args = [registers[source] for source in sources]
                if operator.style != "macro":
                    result = self.operators.apply(operator, args)
                elif (result := self.results.get(inner := call_of(operator.method, args))) is None:
                    callers.append((program, registers, at, call))
                    program, at, call = operator.method, 0, inner
                    registers = self._enter(program, args)
                    continue
            registers.append(result)

    @cython.cfunc
    def _enter(self, program: Program, args: list[Any]) -> list[Any]:
        self.expanded += program.size
        if self.expanded > MAX_EXPANSION:
            raise TermError(f"macro expansion too large: the limit is {MAX_EXPANSION} nodes")
        return args + program.constants


@cython.cfunc
def call_of(program: Program, args: list[Any]) -> object:
    return (program, *[identity(arg) for arg in args])

"""Runs a whole script for the result of its last check."""

import io
import os
import warnings
from dataclasses import dataclass, field
from typing import BinaryIO, Literal, cast

from smtbfm.api.settings import make_options
from smtbfm.api.values import Function, Objective, Value, describe_optimum, to_python
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.interpreter.notation import Interpretation
from smtbfm.interpreter.state import Check
from smtbfm.support.errors import Error, NothingToShow, excerpt
from smtbfm.support.options import Options
from smtbfm.syntax.tree import Node

Status = Literal["sat", "unsat", "unknown"]
Statistics = dict[str, int | float]


@dataclass(frozen=True)
class Result:
    """A check's answer. After `sat`, `model` has each declared symbol in scope; else None.

    After `unknown` from a check with objectives, it is the best model so far, if there is one.
    After `unsat`, `proof` is the text that `certify` checked, or that the script asked for.
    """

    status: Status
    model: dict[str, Value | Function] | None
    statistics: Statistics
    objectives: list[Objective] = field(default_factory=list)
    proof: str | None = field(default=None, repr=False)


def solve(
    script: str | os.PathLike[str],
    *,
    engine: str = "auto",
    timeout: float | None = None,
    certify: bool = False,
) -> Result:
    """Run an SMT-LIB script, given as text or as a `Path`, and describe its last check.

    `engine` is "auto", "bfm" or "simplex". A check that takes over `timeout` seconds is `unknown`.
    With `certify`, so is an `unsat` whose proof the checker does not accept, with a warning.
    Raises `smtbfm.Error` at the first bad command, and if the script has no check.
    """
    options = make_options(engine, timeout)
    options.certify = bool(certify)
    runner = ScriptRunner(options)
    try:
        with open_script(script) as stream:
            runner.run(stream.read)
        return runner.result()
    finally:
        runner.close()


def open_script(script: object) -> BinaryIO:
    if isinstance(script, os.PathLike):
        return open(script, "rb")
    if not isinstance(script, str):
        raise TypeError(f"the script must be text or a Path, not {type(script).__name__}")
    if ".smt2" in script and "(" not in script:
        raise Error(f"a str is the script itself; for a file, pass Path({excerpt(script)!r})", 1, 1)
    return io.BytesIO(script.encode(errors="surrogatepass"))


class ScriptRunner(Interpreter):
    """Raises its errors, prints nothing, and keeps each check's outcome past a `pop` or `reset`."""

    def __init__(self, options: Options) -> None:
        super().__init__(options, io.StringIO(), io.StringIO())
        self.outcome: tuple[Check, Interpretation | None, Statistics] | None = None
        self.objectives: list[Objective] = []

    def execute(self, command: Node) -> None:
        state, earlier = self.state, self.state.last_check
        try:
            super().execute(command)
        except NothingToShow:
            return  # a script that ends in `(get-model)` is not bad input for being unsatisfiable
        check = state.last_check
        if check is not None and check is not earlier:
            if check.is_loud:
                warnings.warn(f"smtbfm: {check.explanation}", RuntimeWarning, stacklevel=1)
            model = state.model() if check.has_model else None
            self.outcome = check, model, state.statistics()
            optima = [] if check.answer == "unsat" else check.optima
            self.objectives = [describe_optimum(name, optimum) for name, optimum in optima]

    def respond(self, response: str, end: str = "\n") -> None:
        pass

    def report(self, error: Error) -> None:
        raise error from None

    def result(self) -> Result:
        if self.outcome is None:
            raise Error("the script ends without a check-sat", *self.lexer.place)
        check, values, statistics = self.outcome
        model = None if values is None else to_python(values)
        return Result(cast(Status, check.answer), model, statistics, self.objectives, check.proof)

"""Walks a script and a solver's output together, and checks each proof and model on the way."""

from __future__ import annotations

from smtbfm.checker.parser import Parser
from smtbfm.checker.proofs import ProofChecker
from smtbfm.checker.reader import Fault, place, read_expression
from smtbfm.checker.responses import Responses
from smtbfm.checker.script import CHECKS, Script

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.checker.reader import Expression
    from smtbfm.checker.terms import Term

UNCLOSED = "a parenthesis or a quote has no partner"
# For each request: the verdict that it supports, and the option that promises it.
EVIDENCE = {"get-proof": ("unsat", ":produce-proofs"), "get-model": ("sat", ":produce-models")}


class Report:
    """`verdict` is "valid", "invalid" or "unreadable". `reason` says why it is not the first."""

    def __init__(self) -> None:
        self.verdict = "valid"
        self.reason = ""
        self.answers = 0  # sat or unsat
        self.checked_answers = 0  # those that came with a proof or a model, which held
        self.idle_steps = 0  # resolutions that lack a pivot: sound, but SMTInterpol warns of them


class Rejection(Exception):
    """Ends the walk. Its arguments are the verdict and the reason."""


def check(script: str, output: str) -> Report:
    dialogue = Dialogue(script, output)
    try:
        dialogue.walk()
    except Rejection as rejection:
        dialogue.report.verdict, dialogue.report.reason = rejection.args
    return dialogue.report


class Dialogue:
    def __init__(self, script: str, output: str) -> None:
        self.text = script
        self.script = Script()
        self.responses = Responses(output, script)
        self.report = Report()
        self.answer = ""  # of the last check, until a command changes what it was about
        self.assumptions: list[Term] = []
        self.is_checked = False  # whether that answer has had its evidence
        self.is_paid_ahead = False  # whether that came right after it, and no request has come yet

    def walk(self) -> None:
        responses = self.responses
        command = read_expression(self.text, 0)
        while command.start < len(self.text) and command.text_at(1) != "exit":
            if not command.is_whole:
                raise self.unreadable(command, Fault(UNCLOSED, 0))
            self.follow(command, responses.take_errors(command))
            command = read_expression(self.text, command.end)
        while responses.shape in ("success", "unsupported", "error"):
            responses.take()
        if responses.shape != "end":
            raise self.unexpected("the end of the output")
        if not self.report.checked_answers:
            raise Rejection("invalid", "the output has no proof and no model to check")

    def follow(self, command: Expression, is_refused: bool) -> None:
        name, responses = command.text_at(1), self.responses
        if self.script.is_muted() and (name.startswith("get-") or name in ("echo", "eval")):
            return
        if name in EVIDENCE:
            self.request(name, is_refused)
        elif name.startswith("get-") or name in ("echo", "eval"):
            if is_refused or (name == "echo" and responses.skip_echo(command.text_at(2))):
                return
            if not responses.take_refusal() and responses.shape == "other":
                responses.take()
        else:
            self.run(command, is_refused)

    def run(self, command: Expression, is_refused: bool) -> None:
        name = command.text_at(1)
        try:
            assumptions = self.script.run(command)
        except Fault as fault:
            if not is_refused and not self.responses.take_refusal():
                raise self.unreadable(command, fault) from None
            if not name.startswith(("declare-", "define-", "set-", "check-", "push", "pop")):
                self.script.add(None)  # it may have been meant to constrain
            return
        if name.startswith("set-"):
            if name == "set-option" and self.responses.shape == "unsupported":
                self.responses.take()
            return
        if name.startswith(("declare-", "define-")) and self.is_paid_ahead:
            return  # z3 keeps its model through these
        self.answer, self.is_paid_ahead = "", False
        if name in CHECKS and not is_refused and not self.script.is_muted():
            self.take_answer(command, assumptions)

    def take_answer(self, command: Expression, assumptions: list[Term]) -> None:
        responses = self.responses
        while responses.take_refusal():
            if responses.take_errors(command):
                return
        if responses.shape != "verdict":
            raise self.unexpected(f"an answer to the check at {place(self.text, command, 0)}")
        self.answer, self.assumptions = responses.take().text_at(0), assumptions
        self.report.answers += self.answer != "unknown"
        self.is_checked = False
        if self.evidence_is_next():
            self.check_evidence()  # as --proof and --model print it, or for a request to come
            self.is_paid_ahead = True

    def evidence_is_next(self) -> bool:
        if self.answer == "sat" and self.responses.first.text_at(1) == ")":  # a model of nothing?
            return all(symbol.body is not None for symbol in self.script.scope.symbols.values())
        return self.responses.shape == "evidence"

    def request(self, name: str, is_refused: bool) -> None:
        verdict, option = EVIDENCE[name]
        responses, is_due = self.responses, self.answer == verdict
        may_come = is_due or (self.answer, verdict) == ("unknown", "sat")
        if may_come and not is_refused and self.evidence_is_next():
            self.check_evidence()
        elif is_due and self.is_paid_ahead:
            self.is_paid_ahead = False
        elif is_refused or responses.take_refusal():
            if is_due and self.script.is_on(option):
                raise Rejection("invalid", f"{name} was refused after {verdict}")
        elif not is_due:
            raise self.unexpected(f"an error, since {name} does not come right after {verdict}")
        elif responses.shape == "other":
            self.check_evidence()
        else:
            raise self.unexpected(f"a response to {name}")

    def check_evidence(self) -> None:
        evidence = self.responses.take()
        if self.answer == "unknown":  # an optimisation that was cut short has its best model
            self.answer = "sat"
            self.report.answers += 1
        try:
            if self.answer == "unsat":
                self.check_proof(evidence)
            else:
                self.check_model(evidence)
        except Fault as fault:
            where = place(self.responses.text, evidence, fault.index)
            raise Rejection("invalid", f"output {where}: {fault.message}") from None
        self.report.checked_answers += not self.is_checked
        self.is_checked = True

    def check_proof(self, proof: Expression) -> None:
        counts, assumed = self.script.counts, set(self.assumptions)
        parser = Parser(proof, self.script.scope, "proof")
        checker = ProofChecker(parser, lambda formula: counts[formula] > 0 or formula in assumed)
        checker.check()
        self.report.idle_steps += checker.idle_steps

    def check_model(self, model: Expression) -> None:
        from smtbfm.checker.models import Model

        if self.script.counts[None]:
            raise Fault("cannot judge the model: an assertion could not be read", 0)
        formulas = [formula for formula in self.script.assertions if formula is not None]
        Model(model, self.script.scope).check(formulas + self.assumptions)

    def unreadable(self, command: Expression, fault: Fault) -> Rejection:
        where = place(self.text, command, fault.index)
        return Rejection("unreadable", f"script {where}: {fault.message}")

    def unexpected(self, wanted: str) -> Rejection:
        where = place(self.responses.text, self.responses.first, 0)
        if self.responses.shape == "unreadable":
            return Rejection("unreadable", f"output {where}: {UNCLOSED}")
        return Rejection("invalid", f"output {where}: expected {wanted}")

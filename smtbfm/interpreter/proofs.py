"""`get-proof`, `--proof` and `--certify`."""

from __future__ import annotations

from smtbfm.interpreter.answers import require_refutation
from smtbfm.interpreter.operators import Failure, Operators
from smtbfm.interpreter.transcript import SORT_MAKERS, SYMBOL_MAKERS
from smtbfm.proofs.errors import NoProof
from smtbfm.proofs.prover import Proof, prove, prove_anew
from smtbfm.proofs.script import Script
from smtbfm.support.errors import CommandError, NothingToShow
from smtbfm.support.limits import GaveUp
from smtbfm.syntax.lexer import Lexer
from smtbfm.syntax.parser import Parser
from smtbfm.syntax.tables import smtlib
from smtbfm.terms.term import TRUE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.interpreter.state import State
    from smtbfm.interpreter.transcript import Source
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term

WORDS = r';[^\n]*|"[^"]*"|\|([^|]*)\||([^\s()|";]+)'


def get_proof(state: State) -> str:
    check = state.last_check
    assert check is not None
    if state.transcript is None:
        raise NothingToShow("get-proof needs (set-option :produce-proofs true) at the start")
    require_refutation(state)
    if check.proof is None:
        try:
            check.proof = state.interruptibly(lambda: last_proof(state)).text
        except (NoProof, GaveUp) as reason:
            raise CommandError(f"there is no proof: {reason}") from None
    return check.proof


def certify(state: State) -> GaveUp | None:
    """The last check has found `unsat`. Return why that could not be certified, if so."""
    assert state.last_check is not None
    state.last_check.proof, failure = checked(state, lambda: last_proof(state))
    return failure


def certify_claim(state: State, formulas: list[str]) -> GaveUp | None:
    """Likewise for the claim that the assertions contradict these formulas, given as SMT-LIB. It
    is refuted in a solver of its own. Call it within `State.interruptibly`."""
    lexer, parser, nodes = Lexer(smtlib(), state.dialect.tokens), Parser(smtlib()), []
    for formula in formulas:
        lexer.feed(f"(assert {formula})")
        passage = lexer.next_passage()
        assert passage is not None
        nodes.append((parser.parse(passage).children[0], TRUE))  # it is folded anew
    return checked(state, lambda: prove_anew(script_of(state, nodes), state.solver))[1]


def last_proof(state: State) -> Proof:
    check = state.last_check
    assert check is not None
    assumptions = list(zip(check.nodes, check.formulas, strict=True))
    return prove(script_of(state, assumptions), state.solver)


def script_of(state: State, assumptions: list[tuple[Node, Term]]) -> Script:
    transcript, declared = state.transcript, state.scopes.constants
    assert transcript is not None
    transcript.prune(state.scopes)
    operators = Operators(state.solver.terms)
    operators.set_logic(state.scopes.logic)

    def apply(name: str, args: list[Term]) -> Term:
        result: Term | Failure = operators.apply(operators.by_name[name], args)
        if isinstance(result, Failure):
            raise NoProof(f"proofs do not cover a term that has no value ({result.cause})")
        return result

    defined = {name: each.node for name, each in transcript.symbols.items() if name not in declared}
    formulas = transcript.assertions + assumptions
    return Script(formulas, declared, defined, operators.number, apply, state.dialect.symbol)


def checked(state: State, find: Callable[[], Proof]) -> tuple[str | None, GaveUp | None]:
    """A proof that the checker has accepted, or else why there is none."""
    from smtbfm.checker.dialogue import check

    try:
        proof = find()
        report = check(excerpt_for(state, proof), f"unsat\n{proof.text}")
        state.solver.limits.poll()
        if report.verdict == "valid":
            return proof.text, None
        reason, why = "incomplete", f"the checker finds the proof {report.verdict}: {report.reason}"
    except NoProof as obstacle:
        reason, why = "incomplete", str(obstacle)
    except GaveUp as stop:
        reason, why = stop.reason, str(stop)
    except MemoryError:
        reason, why = "memout", "the system has no more memory"
    return None, GaveUp(reason, f"could not certify unsat: {why}")


def excerpt_for(state: State, proof: Proof) -> str:
    """The commands that the proof rests on, word for word, as a script."""
    import re

    transcript = state.transcript
    assert transcript is not None
    assumed = dict.fromkeys([node.text for node in proof.assumed])
    names = set(proof.names)
    needed: dict[str, Source] = {}
    queue = list(names)
    for name in queue:
        for source in (transcript.symbols.get(name), transcript.sorts.get(name)):
            if source is not None and (text := source.node.text) not in needed:
                needed[text] = source
                new = {quoted or plain for quoted, plain in re.findall(WORDS, text)} - names
                names |= new
                queue += new
    lines = ["(set-option :global-declarations true)"]
    for text, source in sorted(needed.items(), key=lambda entry: entry[1].rank):
        if source.node.kind in SYMBOL_MAKERS + SORT_MAKERS:
            lines.append(text)
        elif text in assumed:
            del assumed[text]
            lines.append(f"(assert {text})")
        else:  # only its labels are wanted
            lines.append(f"(push 1) (assert (let ((term {text})) true)) (pop 1)")
    return "\n".join([*lines, *[f"(assert {text})" for text in assumed], "(check-sat)"])

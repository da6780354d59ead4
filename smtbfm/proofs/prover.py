"""From an `unsat` to the text of its proof.

    assertions as written -> conjuncts -> input clauses -> CaDiCaL's trace -> the empty clause
                 facts.py, bridge.py    clauses.py      refutation.pyx

It works backwards, so only what the refutation uses is ever proved.
"""

from __future__ import annotations

from smtbfm.engine.solver import Solver
from smtbfm.proofs.bridge import Bridge
from smtbfm.proofs.canonical import Canonical
from smtbfm.proofs.clauses import Clauses
from smtbfm.proofs.errors import Gap, NoProof
from smtbfm.proofs.facts import Facts
from smtbfm.proofs.printing import write_proof
from smtbfm.proofs.refutation import Refutation
from smtbfm.proofs.rules import Rules
from smtbfm.proofs.script import Script
from smtbfm.proofs.written import NEEDS_INTEGERS, Written
from smtbfm.support.limits import GaveUp, paced
from smtbfm.support.options import Options
from smtbfm.terms.sort import INT, REAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.engine.record import Record
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term


class Proof:
    def __init__(self, text: str, assumed: list[Node], names: list[str]) -> None:
        self.text = text
        self.assumed = assumed  # those of the script's formulas that it may rest on
        self.names = names  # those that it may mention


def prove(script: Script, solver: Solver) -> Proof:
    """The solver has just refuted the script's formulas. Raises NoProof or GaveUp."""
    if solver.refutation is not None and solver.refutation.trace is not None:
        try:
            written = Written(Rules(), solver.terms, script, solver.limits.poll)
            return from_trace(written, *solver.refutation.trace)
        except NoProof:
            pass
    return prove_anew(script, solver)


def from_trace(written: Written, record: Record, conclusion: int) -> Proof:
    rules, poll = written.rules, written.poll
    canonical = Canonical(written, record.stands_for)
    facts = Facts(Bridge(written, canonical), record.reasons)
    clauses = Clauses(record, facts)
    refutation = Refutation(record.tracer, conclusion, poll)
    inputs = [clauses.prove(clause) for clause in paced(refutation.inputs, poll)]
    hints = [clauses.assumption(literal) for literal in refutation.failed]
    root = rules.prove((), [refutation.resolve(inputs, clauses.rename), *hints])
    assert root is not None
    prefix = "."
    while any(name.startswith(prefix) for name in written.spellings):
        prefix += "@"
    text = write_proof(root, rules.expressions, prefix, poll)
    return Proof(text, facts.assumed, list(written.spellings))


def prove_anew(script: Script, owner: Solver) -> Proof:
    """Refute the formulas as RESOLUTE reads them, within the owner's limits.

    The first refutation may have gone where no proof can follow: through symbols that a pop has
    removed, a circuit for a pseudo-Boolean constraint, a quantifier, or rounding. So Ints are now
    Reals, and formulas that proofs do not cover are left out.
    """
    options = Options()
    vars(options).update(vars(owner.options), produce_proofs=True, dump_cnf="")
    solver = Solver(options, owner.terms)
    solver.limits = owner.limits
    terms, obstacle = solver.terms, None
    relaxed = Script(
        [],
        {name: over_reals(terms, symbol) for name, symbol in script.declared.items()},
        script.defined,
        lambda text: terms.cast(script.number(text), REAL),
        script.apply,
        script.symbol,
    )
    written = Written(Rules(), terms, relaxed, solver.limits.poll)
    for node, _ in script.formulas:
        try:
            relaxed.formulas.append((node, written.meaning(written.read(node))))
            solver.add(relaxed.formulas[-1][1])
        except NoProof as reason:
            obstacle = obstacle or reason
    try:
        answer = solver.check()
        if answer == "unknown":
            raise GaveUp(solver.reason_unknown, solver.explanation)
        if answer == "sat":
            if obstacle is None and relaxed.declared != script.declared:
                obstacle = NoProof(NEEDS_INTEGERS)
            raise obstacle or Gap("the formulas as written have a model")
        assert solver.refutation is not None and solver.refutation.trace is not None
        return from_trace(written, *solver.refutation.trace)
    finally:
        solver.reset()


def over_reals(terms: Terms, symbol: Term) -> Term:
    if INT not in (symbol.sort, *symbol.domain):
        return symbol
    sort, *domain = [REAL if sort is INT else sort for sort in (symbol.sort, *symbol.domain)]
    if domain:
        return terms.function(symbol.name, domain, sort)
    return terms.variable(symbol.name, sort)

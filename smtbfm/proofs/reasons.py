"""Proves the formulas that passes and theories add, from what each gave to `Context.because`."""

from __future__ import annotations

from itertools import combinations

from smtbfm.proofs.canonical import atom_of
from smtbfm.terms.term import FALSE, Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.preprocess.cases import Block
    from smtbfm.proofs.facts import Facts
    from smtbfm.proofs.rules import Hints
    from smtbfm.proofs.steps import Step
    from smtbfm.terms.builder import Terms
    from smtbfm.theories.equality.ackermann import Application


def conclude(facts: Facts, formula: Term, hints: Hints, leaves: list[Term]) -> Step | None:
    """The hints settle enough of the formula's leaves to make it true."""
    canonical = facts.canonical
    hints += canonical.consequences(facts.terms.not_(formula), leaves)
    return facts.rules.prove([canonical.literal(formula)], hints)


def ite_by_cases(facts: Facts, formula: Term, nest: Term) -> Step | None:
    """The formula is an ite of equalities that has the nest's shape. Working outwards, each of its
    parts holds if the nest equals the matching part of itself."""
    canonical, rules, terms = facts.canonical, facts.rules, facts.terms
    parts = [(formula, nest)]
    for part, term in parts:
        if part.kind == "ite":
            parts += zip(part.args[1:], term.args[1:], strict=True)
    lemmas: dict[Term, Step | None] = {}
    for part, term in reversed(parts):
        goal = [canonical.literal(part)]
        if term is not nest:
            goal.append(-canonical.equality(nest, term))
        if part.kind != "ite":
            hints = facts.bridge.equates(nest, term, True)
        else:
            hints = rules.branches(canonical.expression(term))
            hints += canonical.consequences(terms.not_(part), (), 1)
            for inner, branch in zip(part.args[1:], term.args[1:], strict=True):
                path = [canonical.expression(each) for each in (nest, term, branch)]
                hints += [lemmas[inner], *rules.transitivity(path)]
        lemmas[part] = rules.prove(goal, hints)
    return lemmas[formula]


def indicator_values(facts: Facts, indicator: Term) -> tuple[list[Term], Hints]:
    """The equalities for its two values, and that its switch chooses between their sides."""
    hints = facts.rules.branches(facts.canonical.expression(indicator))
    equalities = [facts.terms.eq(indicator, value) for value in indicator.args[1:]]
    for value, equality in zip(indicator.args[1:], equalities, strict=True):
        hints += facts.bridge.equates(indicator, value, True)
        hints += facts.canonical.consequences(equality, ())
    return equalities, hints


def indicator_tie(facts: Facts, tie: Term, indicator: Term) -> Step | None:
    original = facts.canonical.original
    equalities, hints = indicator_values(facts, original(indicator))
    leaves = list(tie.args) if tie.kind == "or" else [tie]
    denied = facts.terms.not_(original(leaves[-1]))
    hints += [facts.farkas.refute([equality, denied]) for equality in equalities]
    return conclude(facts, tie, hints, leaves)


def switched_sum(
    facts: Facts, result: Term, cases: list[tuple[Term, Term, list[Term]]]
) -> Step | None:
    """In each case the form is a constant, and so is each indicator."""
    canonical, rules, terms = facts.canonical, facts.rules, facts.terms
    result = canonical.original(result)
    common = canonical.consequences(terms.not_(result), ())
    value_under: dict[Term, Term] = {}
    for switch in map(atom_of, cases[0][2]):
        indicator = terms.ite(canonical.original(switch), terms.number(1, 1), terms.number(0, 1))
        (value_under[switch], value_under[terms.not_(switch)]), hints = indicator_values(
            facts, indicator
        )
        common += hints
    lemmas: Hints = []
    for formula, equality, when in cases:
        known = [canonical.original(equality), *[value_under[literal] for literal in when]]
        hints = [facts.prove(formula), *canonical.consequences(formula, when)]
        hints += [facts.farkas.refute([*known, terms.not_(s)]) for s in facts.farkas.sides(result)]
        goal = [*[-canonical.literal(literal) for literal in when], canonical.literal(result)]
        lemmas.append(rules.prove(goal, hints + common))
    return rules.prove([canonical.literal(result)], lemmas)


def elimination_by_cases(facts: Facts, result: Term, block: Block) -> Step | None:
    """The disjunction implies one of its cases, that its projection, and that the result."""
    canonical, rules, terms = facts.canonical, facts.rules, facts.terms
    literal = canonical.literal
    # Its disjunctions go first, so that the resolver splits on nothing else.
    hints: Hints = []
    for formula in opened_by(terms, block):
        hints += canonical.consequences(formula, (), 1)
    hints += [facts.prove(formula) for formula in block.formulas]

    cases = [new for new, _ in block.cases if new is not FALSE]
    parts = {new: new.args if new.kind == "and" else (new,) for new in cases}
    ascent = canonical.consequences(terms.not_(result), [p for new in cases for p in parts[new]])
    facts.resolver.load([*ascent, rules.truth])
    for new, literals in block.cases:
        facts.bridge.poll()
        projected, steps = facts.farkas.project(literals, block.variables)
        kept = [part for part in parts.get(new, ()) if part not in projected]
        for formula in [*literals, *map(terms.not_, projected)]:
            steps += canonical.consequences(formula, ())
        if new is not FALSE:
            denied = [-literal(part) for part in parts[new]]
            steps.append(facts.resolver.prove([*denied, literal(result)]))
        if new.kind == "and" and not projected:  # it may be one leaf of the disjunction
            hints += canonical.consequences(new, (), 1)
        goal = [-literal(formula) for formula in kept + literals]
        hints.append(rules.prove([*goal, literal(result)], steps))
    return rules.prove([literal(result)], hints)


def opened_by(terms: Terms, block: Block) -> list[Term]:
    """The formulas that its cases have taken apart, from the top down: those that hold one of its
    variables, and each junction right under one of the same kind."""
    disjunction, touching = next(iter(block.formulas)), set(block.variables)
    for term in postorder([disjunction]):
        if not touching.isdisjoint(term.args):
            touching.add(term)
    opened, seen = [disjunction], {disjunction}
    for formula in opened:
        kind, term = junction_of(formula), atom_of(formula)
        for arg in term.args if kind else ():
            operand = arg if term is formula else terms.not_(arg)
            if operand not in seen and (arg in touching or junction_of(operand) == kind):
                seen.add(operand)
                opened.append(operand)
    return opened


def junction_of(formula: Term) -> str:
    """Whether it amounts to an `and` or an `or`. Empty for any other formula."""
    if formula.kind == "not":
        return {"and": "or", "or": "and"}.get(formula.args[0].kind, "")
    return formula.kind if formula.kind in ("and", "or") else ""


def congruence(facts: Facts, lemma: Term, one: Application, other: Application) -> Step | None:
    canonical = facts.canonical
    s, t = canonical.original(one[0]), canonical.original(other[0])
    hints = facts.rules.congruence(canonical.expression(s), canonical.expression(t))
    hints += facts.bridge.equates(s, t, True)
    leaves = [facts.terms.eq(s, t)]
    for a, b in zip(s.args[1:], t.args[1:], strict=True):
        hints += facts.bridge.equates(a, b, False)
        leaves.append(facts.terms.eq(a, b))
    return conclude(facts, lemma, hints, leaves)


def apart(facts: Facts, lemma: Term, name: Term, a: Term, b: Term) -> Step | None:
    canonical = facts.canonical
    distinct, a, b = map(canonical.original, (name, a, b))
    whole = canonical.expression(distinct)
    rule = ("distinct-", distinct.args.index(a), distinct.args.index(b), whole)
    hints = facts.bridge.equates(a, b, False)
    hints.append(facts.rules.axiom(rule, (-whole.id, -canonical.equality(a, b))))
    return conclude(facts, lemma, hints, [facts.terms.eq(a, b)])


def repeat(facts: Facts, lemma: Term, name: Term) -> Step | None:
    """If the arguments of `distinct` are not, two of them are equal."""
    canonical = facts.canonical
    whole = canonical.expression(name)
    clause, hints, leaves = [whole.id], [], []
    for a, b in combinations(canonical.original(name).args, 2):
        facts.bridge.poll()
        clause.append(canonical.equality(a, b))
        hints += facts.bridge.equates(a, b, True)
        leaves.append(facts.terms.eq(a, b))
    hints.append(facts.rules.axiom(("distinct+", whole), clause))
    return conclude(facts, lemma, hints, leaves)


PROVERS: dict[str, Callable[..., Step | None]] = {
    "ite": ite_by_cases,
    "indicator": indicator_tie,
    "switches": switched_sum,
    "cases": elimination_by_cases,
    "congruence": congruence,
    "apart": apart,
    "repeat": repeat,
}

"""The axioms of RESOLUTE. Each returns its clause, or raises Fault if its condition fails.

`t.plus` is the literal +t and `t.minus` is -t. Terms are well sorted when they arrive, and making
one checks its sorts, so an axiom that relates terms of different sorts fails there.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations, pairwise

from smtbfm.checker.expansion import expansion
from smtbfm.checker.polynomials import add_multiple, difference, polynomial, product
from smtbfm.checker.reader import Fault
from smtbfm.checker.sorts import BOOL, INT, REAL
from smtbfm.checker.terms import show

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from smtbfm.checker.polynomials import Polynomial
    from smtbfm.checker.terms import Term, Terms

    Literals = tuple[int, ...]
    Axiom = Callable[..., Literals]

# By name: the arguments, and the function. Among the arguments, n is a numeral, t a term and l a
# list of terms; after a final * they repeat.
AXIOMS: dict[str, tuple[str, Axiom]] = {}


def axiom(name: str, arguments: str) -> Callable[[Axiom], Axiom]:
    return lambda function: AXIOMS.setdefault(name, (arguments, function))[1]


def need(condition: bool, what: str) -> None:
    if not condition:
        raise Fault(f"it needs {what}")


def parts(term: Term, head: str) -> tuple[Term, ...]:
    if term.head != head:
        raise Fault(f"it needs a term with the head {head}, not {show(term)}")
    return term.args


def part(term: Term, head: str, index: int) -> Term:
    need(index < len(parts(term, head)), "an index in range")
    return term.args[index]


def bool_sides(term: Term) -> tuple[Term, ...]:
    need(len(parts(term, "=")) == 2 and term.args[0].sort == BOOL, "an equality of two Bools")
    return term.args


# The connectives


@axiom("not+", "t")
def not_intro(terms: Terms, t: Term) -> Literals:
    return t.plus, parts(t, "not")[0].plus


@axiom("not-", "t")
def not_elim(terms: Terms, t: Term) -> Literals:
    return t.minus, parts(t, "not")[0].minus


@axiom("and+", "t")
def and_intro(terms: Terms, t: Term) -> Literals:
    return t.plus, *[a.minus for a in parts(t, "and")]


@axiom("and-", "nt")
def and_elim(terms: Terms, i: int, t: Term) -> Literals:
    return t.minus, part(t, "and", i).plus


@axiom("or+", "nt")
def or_intro(terms: Terms, i: int, t: Term) -> Literals:
    return t.plus, part(t, "or", i).minus


@axiom("or-", "t")
def or_elim(terms: Terms, t: Term) -> Literals:
    return t.minus, *[a.plus for a in parts(t, "or")]


@axiom("=>+", "nt")
def implies_intro(terms: Terms, i: int, t: Term) -> Literals:
    a = part(t, "=>", i)
    return t.plus, a.minus if i == len(t.args) - 1 else a.plus


@axiom("=>-", "t")
def implies_elim(terms: Terms, t: Term) -> Literals:
    *premises, conclusion = parts(t, "=>")
    return t.minus, *[a.minus for a in premises], conclusion.plus


@axiom("=+1", "t")
def both_false(terms: Terms, t: Term) -> Literals:
    a, b = bool_sides(t)
    return t.plus, a.plus, b.plus


@axiom("=+2", "t")
def both_true(terms: Terms, t: Term) -> Literals:
    a, b = bool_sides(t)
    return t.plus, a.minus, b.minus


@axiom("=-1", "t")
def right_to_left(terms: Terms, t: Term) -> Literals:
    a, b = bool_sides(t)
    return t.minus, a.plus, b.minus


@axiom("=-2", "t")
def left_to_right(terms: Terms, t: Term) -> Literals:
    a, b = bool_sides(t)
    return t.minus, a.minus, b.plus


def parities(terms: Terms, lists: tuple[tuple[Term, ...], ...]) -> list[Term]:
    counts = Counter(term for each in lists for term in each)
    need(all(term.sort == BOOL for term in counts), "Bools")
    need(all(count % 2 == 0 for count in counts.values()), "each term an even number of times")
    return [each[0] if len(each) == 1 else terms.make("xor", each) for each in lists]


@axiom("xor+", "lll")
def xor_intro(terms: Terms, *lists: tuple[Term, ...]) -> Literals:
    a, b, c = parities(terms, lists)
    return a.plus, b.plus, c.minus


@axiom("xor-", "lll")
def xor_elim(terms: Terms, *lists: tuple[Term, ...]) -> Literals:
    return tuple(a.minus for a in parities(terms, lists))


@axiom("ite1", "t")
def ite_then(terms: Terms, t: Term) -> Literals:
    c, a, _ = parts(t, "ite")
    return c.minus, terms.equal(t, a).plus


@axiom("ite2", "t")
def ite_else(terms: Terms, t: Term) -> Literals:
    c, _, b = parts(t, "ite")
    return c.plus, terms.equal(t, b).plus


# Equality


@axiom("refl", "t")
def reflexivity(terms: Terms, a: Term) -> Literals:
    return (terms.equal(a, a).plus,)


@axiom("symm", "tt")
def symmetry(terms: Terms, a: Term, b: Term) -> Literals:
    return terms.equal(a, b).plus, terms.equal(b, a).minus


def links(terms: Terms, chain: tuple[Term, ...]) -> list[int]:
    need(len(chain) >= 3, "three terms or more")
    return [terms.equal(a, b).minus for a, b in pairwise(chain)]


@axiom("trans", "t*")
def transitivity(terms: Terms, *chain: Term) -> Literals:
    return *links(terms, chain), terms.equal(chain[0], chain[-1]).plus


@axiom("cong", "tt")
def congruence(terms: Terms, s: Term, t: Term) -> Literals:
    need(s.head == t.head and s.detail == t.detail, "the same function twice")
    need(len(s.args) == len(t.args), "as many arguments on each side")
    pairs = zip(s.args, t.args, strict=True)
    return terms.equal(s, t).plus, *[terms.equal(a, b).minus for a, b in pairs]


@axiom("=+", "t")
def equal_intro(terms: Terms, t: Term) -> Literals:
    return t.plus, *links(terms, parts(t, "="))


@axiom("=-", "nnt")
def equal_elim(terms: Terms, i: int, j: int, t: Term) -> Literals:
    return t.minus, terms.equal(part(t, "=", i), part(t, "=", j)).plus


@axiom("distinct+", "t")
def distinct_intro(terms: Terms, t: Term) -> Literals:
    return t.plus, *[terms.equal(a, b).plus for a, b in combinations(parts(t, "distinct"), 2)]


@axiom("distinct-", "nnt")
def distinct_elim(terms: Terms, i: int, j: int, t: Term) -> Literals:
    need(i != j, "two different indices")
    return t.minus, terms.equal(part(t, "distinct", i), part(t, "distinct", j)).minus


@axiom("del!", "t")
def drop_annotation(terms: Terms, t: Term) -> Literals:
    return (terms.equal(t, parts(t, "!")[0]).plus,)


@axiom("expand", "t")
def expand(terms: Terms, t: Term) -> Literals:
    return (terms.equal(t, expansion(terms, t)).plus,)


# Arithmetic


@axiom("total", "tt")
def totality(terms: Terms, a: Term, b: Term) -> Literals:
    return terms.make("<=", (a, b)).plus, terms.make("<", (b, a)).plus


@axiom("trichotomy", "tt")
def trichotomy(terms: Terms, a: Term, b: Term) -> Literals:
    return terms.make("<", (a, b)).plus, terms.equal(a, b).plus, terms.make("<", (b, a)).plus


@axiom("farkas", "nt*")
def farkas(terms: Terms, *pairs: Any) -> Literals:
    total: Polynomial = {}
    relations = pairs[1::2]
    for multiplier, relation in zip(pairs[::2], relations, strict=True):
        is_relation = relation.head in ("<=", "<", "=") and len(relation.args) == 2
        if not is_relation or relation.args[0].sort not in (REAL, INT):
            raise Fault(f"it needs <=, < or = on two numbers, not {show(relation)}")
        need(multiplier > 0, "positive multipliers")
        add_multiple(total, multiplier, difference(relation))
    constant = total.pop((), 0)
    need(not total, "a sum in which the unknowns cancel")
    is_strict = any(relation.head == "<" for relation in relations)
    need(constant > 0 or (constant == 0 and is_strict), "a sum that is a contradiction")
    return tuple([relation.minus for relation in relations])


@axiom("poly+", "tt")
def polynomial_sum(terms: Terms, s: Term, r: Term) -> Literals:
    total: Polynomial = {}
    for summand in parts(s, "+"):
        add_multiple(total, 1, polynomial(summand))
    need(total == polynomial(r), "a second term that is the sum")
    return (terms.equal(s, r).plus,)


@axiom("poly*", "tt")
def polynomial_product(terms: Terms, p: Term, r: Term) -> Literals:
    total: Polynomial = {(): 1}
    for factor in parts(p, "*"):
        total = product(total, polynomial(factor))
    need(total == polynomial(r), "a second term that is the product")
    return (terms.equal(p, r).plus,)


@axiom("/def", "t*")
def division(terms: Terms, a: Term, *divisors: Term) -> Literals:
    undone = terms.make("*", (*divisors, terms.make("/", (a, *divisors))))
    zero = terms.number("0.0")
    return terms.equal(undone, a).plus, *[terms.equal(b, zero).plus for b in divisors]

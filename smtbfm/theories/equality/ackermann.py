"""Ackermann's congruence lemmas, and those of `distinct`: all of them, or those a model breaks.

An *application* here is a pair of a variable and the `apply` or `distinct` term that it names.
"""

from __future__ import annotations

from itertools import combinations

from smtbfm.terms.values import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

    Application = tuple[Term, Term]


def congruence(terms: Terms, one: Application, other: Application) -> Term:
    """Equal arguments give equal results."""
    pairs = zip(one[1].args[1:], other[1].args[1:], strict=True)
    return terms.or_([*[terms.not_(terms.eq(a, b)) for a, b in pairs], terms.eq(one[0], other[0])])


def apart(terms: Terms, name: Term, a: Term, b: Term) -> Term:
    return terms.implies(name, terms.not_(terms.eq(a, b)))


def all_apart(terms: Terms, name: Term, distinct: Term) -> Iterator[Term]:
    return (apart(terms, name, a, b) for a, b in combinations(distinct.args, 2))


def broken_lemmas(terms: Terms, applications: Iterable[Application], model: Model) -> list[Term]:
    """At most one for each application or argument. If none, the model gains its functions.

    Applications come after those in their arguments. Where a lemma would change a result, those
    above it are judged by the changed one, so that a whole tower is mended in one round.
    """
    lemmas: list[Term] = []
    tables: dict[Term, Table] = {}
    latest: dict[object, Application] = {}
    mended: dict[Term, object] = {}
    for application in applications:
        name, term = application
        if term.kind == "apply":
            function, *args = term.args
            if function not in tables:
                tables[function] = Table(function.sort)
            point = tuple([mended[x] if x in mended else model.value(x) for x in args])
            result = model.value(name)
            if tables[function].entries.setdefault(point, result) != result:
                lemmas.append(congruence(terms, latest[function, point], application))
                mended[name] = tables[function].entries[point]
            latest[function, point] = application
        elif model.value(name):
            holder: dict[object, Term] = {}
            for arg in term.args:
                if model.value(arg) in holder:
                    lemmas.append(apart(terms, name, holder[model.value(arg)], arg))
                holder[model.value(arg)] = arg
    if not lemmas:
        for function, table in tables.items():
            model.assign(function, table)
    return lemmas

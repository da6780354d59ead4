"""Ackermann's congruence lemmas, and those of `distinct`: all of them, or those a model breaks.

An *application* here is a pair of a variable and the `apply` or `distinct` term that it names.
"""

from __future__ import annotations

from itertools import combinations

from smtbfm.terms.values import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from smtbfm.preprocess.passes import Context
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term
    from smtbfm.terms.values import Value

    Application = tuple[Term, Term]


def congruence(context: Context, one: Application, other: Application) -> Term:
    """Equal arguments give equal results."""
    terms, pairs = context.terms, zip(one[1].args[1:], other[1].args[1:], strict=True)
    lemma = terms.or_([*[terms.not_(terms.eq(a, b)) for a, b in pairs], terms.eq(one[0], other[0])])
    return context.because(lemma, "congruence", one, other)


def apart(context: Context, name: Term, a: Term, b: Term) -> Term:
    terms = context.terms
    return context.because(terms.implies(name, terms.not_(terms.eq(a, b))), "apart", name, a, b)


def all_apart(context: Context, name: Term, distinct: Term) -> Iterator[Term]:
    return (apart(context, name, a, b) for a, b in combinations(distinct.args, 2))


def broken_lemmas(
    context: Context, applications: Iterable[Application], model: Model
) -> list[Term]:
    """At most one for each application or argument. If none, the model gains its functions.

    Applications come after those in their arguments. Where a lemma would change a result, those
    above it are judged by the changed one, so that a whole tower is mended in one round.
    """
    lemmas: list[Term] = []
    tables: dict[Term, Table] = {}
    latest: dict[object, Application] = {}
    mended: dict[Term, Value] = {}
    for application in applications:
        name, term = application
        if term.kind == "apply":
            function, *args = term.args
            if function not in tables:
                tables[function] = Table(function.sort)
            point = tuple([mended[x] if x in mended else model.value(x) for x in args])
            result = model.value(name)
            if tables[function].entries.setdefault(point, result) != result:
                lemmas.append(congruence(context, latest[function, point], application))
                mended[name] = tables[function].entries[point]
            latest[function, point] = application
        elif model.value(name):
            holder: dict[object, Term] = {}
            for arg in term.args:
                if model.value(arg) in holder:
                    lemmas.append(apart(context, name, holder[model.value(arg)], arg))
                holder[model.value(arg)] = arg
    if not lemmas:
        for function, table in tables.items():
            model.assign(function, table)
    return lemmas

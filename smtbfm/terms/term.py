# cython: boundscheck=False
"""One node of the DAG. Terms compare and hash by identity.

| kind              | means                                                              |
| ----------------- | ------------------------------------------------------------------ |
| `true`, `false`   | the two constants, TRUE and FALSE                                  |
| `variable`        | an unknown of any sort, with a `name`                              |
| `not` `and` `or`  | the connective over `args`                                         |
| `xor`             | two Boolean `args` differ                                          |
| `ite`             | `args[1]` if `args[0]` else `args[2]`, of any sort                 |
| `sum`             | `(sum(coeffs[i] * args[i]) + constant) / den`; a number if no args |
| `floor`           | the greatest Int that is at most `args[0]`                         |
| `<=`, `>=`, `=`   | an atom: the form `args[0]` compared with `constant / den`         |
| `equal`           | two `args` of a declared sort are equal                            |
| `distinct`        | many `args`, not Boolean, all differ                               |
| `function`        | a symbol with a `name`, a `domain`, and the `sort` of its results  |
| `apply`           | the function `args[0]` at the other args                           |
| `exists`          | `args[0]` holds for some values of the variables `args[1:]`        |

Invariants: a term's id exceeds those of its args. A sum is in lowest terms, with `den > 0`, no zero
coefficient and args in order of id. A form is a numeric term that is no sum, or a sum of several
such whose coefficients are coprime, the first positive, with no constant. So atoms that differ only
in scale, sign or constant share their form. Strict atoms are negations: `x < 1` is `not (x >= 1)`.
An atom on an Int form has a whole constant, and is never `>=`: `n >= 1` is `not (n <= 0)`.
"""

from __future__ import annotations

import cython

from smtbfm.terms.sort import BOOL, Sort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Term:
    def __init__(
        self, kind: str, id: cython.Py_ssize_t, sort: Sort, args: tuple[Term, ...]
    ) -> None:
        self.kind = kind
        self.id = id
        self.sort = sort
        self.rank = sort.rank
        self.args = args
        self.coeffs: tuple[int, ...] = ()
        self.constant = 0
        self.den = 1
        self.name = ""
        # Only these change: scratch space for sums and walks, and a cached value for model.py.
        self.slot = 0
        self.right_at = self.changed_at = 0
        self.value: object = None
        self.loan: object = None

    @property
    def domain(self) -> tuple[Sort, ...]:
        """Of a function, which has no use for `coeffs`."""
        return self.coeffs  # type: ignore[return-value]

    def is_atom(self) -> bool:
        return self.kind in ("<=", ">=", "=")

    def variables(self) -> tuple[Term, ...]:
        """The variables of a form, in step with `weights`."""
        return self.args if self.kind == "sum" else (self,)

    def weights(self) -> tuple[int, ...]:
        return self.coeffs if self.kind == "sum" else (1,)

    def __repr__(self) -> str:
        return f"Term({self.name or self.kind!r} #{self.id})"


FALSE = Term("false", 0, BOOL, ())
TRUE = Term("true", 1, BOOL, ())


_stamp = cython.declare(cython.Py_ssize_t, 1 << 40)  # past any index that a sum puts in a slot


def postorder(
    roots: list[Term],
    definitions: dict[Term, Term] | None = None,
    known: dict[Term, Term] | None = None,
) -> list[Term]:
    """List each term under the roots once, after its args or its definition.

    Those in `known` are left out, with all that lies only under them.
    """
    global _stamp
    arg: Term
    _stamp += 2
    entered: cython.Py_ssize_t = _stamp
    finished: cython.Py_ssize_t = _stamp + 1
    order: list[Term] = []
    stack: list[Term] = roots[::-1]
    while stack:
        term: Term = stack.pop()
        if term.slot == entered:
            term.slot = finished
            order.append(term)
        elif term.slot != finished and not (known and term in known):
            term.slot = entered
            stack.append(term)
            for arg in reversed(term.args):
                if arg.slot < entered:
                    stack.append(arg)
            if definitions and not term.args and term in definitions:
                arg = definitions[term]
                if arg.slot < entered:
                    stack.append(arg)
    return order


def conjuncts(formulas: list[Term], negate: Callable[[Term], Term]) -> list[Term]:
    """Split formulas at their top-level conjunctions, leaving out repeats and TRUE."""
    found: list[Term] = []
    seen = {TRUE}
    stack: list[Term] = formulas[::-1]
    while stack:
        term: Term = stack.pop()
        if term in seen:
            continue
        seen.add(term)
        if term.kind == "and":
            stack.extend(reversed(term.args))
        elif term.kind == "not" and term.args[0].kind == "or":
            stack.extend([negate(arg) for arg in reversed(term.args[0].args)])
        else:
            found.append(term)
    return found

"""What a pipeline is built for. It is rebuilt when the plan changes."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.support.options import Options


class NeedsElimination(Exception):
    """A first try is making the tableau dense, as on long chains, which are free to eliminate. Or
    it keeps splitting on Ints, as where a Real hides an equality between them."""


class Stalls(Exception):
    """An attempt has used up its work."""


class Plan:
    """Never changed once made.

    The levels up to `permanent_depth` count as the base: most scripts never pop what they pushed
    before their first check. With `tries_first`, a repeated check tries the simplex before it
    eliminates, since elimination costs as much as the whole stack and most such checks are easy.

    The linear relaxation of an integer program refutes a tight bound on its cost at once, but slows
    the search for a solution under a loose one. So even attempts have it and odd ones do not.
    """

    def __init__(
        self,
        options: Options,
        permanent_depth: int,
        is_repeated: bool,
        tries_first: bool = True,
        attempt: int = 0,
    ) -> None:
        self.settings = settings_of(options)
        self.keeps_record = wants_proofs(options)
        self.permanent_depth = permanent_depth
        self.is_repeated = is_repeated
        self.tries_first = tries_first
        self.attempt = attempt
        self.relaxes = options.relax and attempt % 2 == 0
        self.work = options.relax * options.attempt_work * 4 ** ((attempt + 1) // 2)  # 0: no limit

    def after(self, setback: NeedsElimination | Stalls, options: Options) -> Plan:
        if isinstance(setback, NeedsElimination):
            return Plan(options, self.permanent_depth, True, False, self.attempt)
        depth = self.permanent_depth
        return Plan(options, depth, self.is_repeated, self.tries_first, self.attempt + 1)


def wants_proofs(options: Options) -> bool:
    return options.produce_proofs or options.proof or options.certify


def settings_of(options: Options) -> tuple[object, ...]:
    """The options that cannot change under a pipeline."""
    search = options.engine, options.conjunctions, options.random_seed, options.cadical
    return *search, bool(options.dump_cnf), wants_proofs(options)

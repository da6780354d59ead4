# cython: cdivision=True
"""The general simplex of Dutertre and de Moura, over bounds that SAT literals switch on.

Invariants: a nonbasic variable is within its bounds. Any other variable with a bound is within it,
or is a candidate, or is dormant and has an original in `moved`. Backtracking only loosens bounds, so
it keeps both the basis and the values.

A check mends one broken row after another, in up to three manners. At first it pivots the row
straight onto its bound, whatever that does to other rows: a few such pivots settle most checks. If
not, it turns careful and breaks no row that holds, which large linear programs need. Bland's rule,
slow but sure to end, comes last.
"""

cimport cython
from cpython.mem cimport PyMem_Free

from smtbfm.sat.propagator cimport Theory
from smtbfm.support.arrays cimport append, reserve
from smtbfm.theories.simplex.bounds cimport bound_of, excess, excess_of, helpful_side, negated_literal
from smtbfm.theories.simplex.forms cimport evaluate
from smtbfm.numbers.integers cimport ONE, Int, copy, from_python, release, store, to_python
from smtbfm.theories.simplex.ratio_test cimport Stop, first_stop
from smtbfm.theories.simplex.tableau cimport (
    BASIC, DORMANT, NONBASIC, STALE, UPPER, estimated_length, is_bounded
)

cdef enum:
    UNUSED = -1
    NO_SIDE = -1
    MOST_INHERITED_STEPS = 1000  # keeping the infinitesimal keeps values, but makes them long
    WORK_BETWEEN_POLLS = 20_000


@cython.final
cdef class Simplex(Tableau):
    def __init__(self, poll, options):
        """`poll` is called now and then. If it raises, this simplex must be thrown away."""
        self.poll = poll
        self.steps = self.least_steps = 1
        self.never_drops_rows = not options.dormant_rows
        self.careful_after = min(options.careful_after, 2**60)
        self.bland_after = min(options.bland_after, 2**60)
        self.long_form = min(options.long_form, 2**30)
        self.row_price = min(options.row_price, 2**20)
        self.random = options.random_seed % 2**64

    def __dealloc__(self):
        for bound in range(self.bound_capacity):
            release(self.bounds[bound].real)
        PyMem_Free(self.bounds)
        PyMem_Free(self.trail)
        PyMem_Free(self.levels)
        PyMem_Free(self.lemma.items)

    def enable(self, int atom, int var, bint upper, limit, gap=0):
        """Let a SAT variable say `var <= limit`, or `>=`, for a whole limit. Call `rewind` first.

        With a `gap`, the variable never lies less than that beyond the limit, as with an Int.
        """
        reserve(&self.bounds, &self.bound_capacity, bound_of(-atom) + 1, sizeof(Bound))
        cdef Bound* weak = &self.bounds[bound_of(atom)]
        cdef Bound* strict = &self.bounds[bound_of(-atom)]
        store(&weak.real, from_python(limit))
        store(&strict.real, copy(weak.real))
        weak.var, weak.side, weak.delta, weak.enabled = var, upper, 0, True
        strict.var, strict.side, strict.delta, strict.enabled = var, 1 - upper, 2 * upper - 1, True
        if gap:
            store(&strict.real, from_python(limit + gap * strict.delta))
            strict.delta = 0

    def keep_multipliers(self, dict multipliers, dict scales):
        """Enter Farkas's multipliers for each row that conflicts, under the bytes of its lemma.
        They are for the variables divided by their scales."""
        self.multipliers, self.scales = multipliers, scales

    def disable(self, int atom):
        """Let an enabled SAT variable say nothing again. Call `rewind` first."""
        self.bounds[bound_of(atom)].enabled = self.bounds[bound_of(-atom)].enabled = False

    def limit_entries(self, count, error):
        """Raise the error, unless it is None, once the tableau has more entries than that."""
        self.max_entries, self.too_dense = min(count, 2**60), error

    def limit_work(self, work, error):
        """Likewise, once it has gone through more entries than that in all."""
        self.max_work, self.too_slow = min(work, 2**60), error
        if error is not None:
            self.next_poll = min(self.next_poll, self.max_work)

    def admits(self, literals):
        """For a simplex that no SAT solver drives: assign the literals, and say if all can hold."""
        cdef int literal
        for literal in literals:
            self.assign(&literal, 1)
        return self.is_feasible()

    def room(self, int var):
        """Of a nonbasic variable that is not fixed: its two limits, with None for no bound."""
        cdef Variable* variable = &self.vars[var]
        cdef int bound
        limits = []
        for bound in variable.bound:
            limits.append(to_python(self.bounds[bound].real) if bound else None)
        if variable.state == NONBASIC and (limits[0] is None or limits[0] != limits[1]):
            return limits

    def place(self, int var, real, int delta):
        """Give a nonbasic variable another value. The next check asserts every bound anew."""
        cdef Int whole = from_python(real)
        self._retract(0)
        self.least_steps = max(self.least_steps, 2 * delta + 1)
        self.move(var, whole, ONE * delta)
        release(whole)

    def rewind(self):
        """Retract every bound. The next check asserts those of the trail anew."""
        self._retract(0)

    cdef object _steps_in_one(self):
        """Every bound holds if the infinitesimal is 1 / this."""
        cdef Variable* variable
        cdef Bound* bound
        cdef Bound without_real
        cdef int var, side
        steps = 1
        for var in range(self.size):
            variable = &self.vars[var]
            if variable.state == DORMANT and is_bounded(variable):
                self._refresh(variable)
            for side in range(2):
                if not variable.bound[side]:
                    continue
                bound = &self.bounds[variable.bound[side]]
                without_real = Bound(0, var, side, bound.delta, True)
                if (variable.delta or bound.delta) and (
                    excess_of(0, variable.delta, variable.den, &without_real) > 0
                ):
                    den = to_python(variable.den)
                    room = to_python(bound.real) * den - to_python(variable.real)
                    overshoot = to_python(variable.delta) - bound.delta * den
                    steps = max(steps, -(-overshoot // room))
        return steps

    def new_values(self):
        """After a check with no conflict: `(original, numerator, denominator)` for each original
        whose value may differ from the one given last time."""
        cdef Variable* variable
        cdef int var
        steps = max(self._steps_in_one(), self.least_steps, min(self.steps, MOST_INHERITED_STEPS))
        cdef bint is_finer_or_coarser = steps != self.steps
        self.steps = steps
        values = []
        for var in range(self.size):
            variable = &self.vars[var]
            if variable.form == NULL and (
                not variable.is_reported or (variable.delta and is_finer_or_coarser)
            ):
                variable.is_reported = True
                numerator, den = to_python(variable.real), to_python(variable.den)
                if variable.delta:
                    numerator, den = numerator * steps + to_python(variable.delta), den * steps
                values.append((var, numerator, den))
        return values

    cdef int assign(self, int* literals, int count) except -1:
        cdef int i
        reserve(&self.trail, &self.trail_capacity, self.trail_size + count, sizeof(Step))
        for i in range(count):
            self.trail[self.trail_size + i].bound = bound_of(literals[i])
        self.trail_size += count
        return 0

    cdef int new_level(self) except -1:
        reserve(&self.levels, &self.level_capacity, self.level + 1, sizeof(int))
        self.levels[self.level] = self.trail_size
        self.level += 1
        return 0

    cdef void backtrack(self, int level) noexcept:
        if level < self.level:
            self.level = level
            self.trail_size = self.levels[level]
            self._retract(self.trail_size)

    cdef void _retract(self, int kept) noexcept:
        cdef Step step
        while self.asserted > kept:
            self.asserted -= 1
            step = self.trail[self.asserted]
            if step.replaced != UNUSED:
                bound = &self.bounds[step.bound]
                self.vars[bound.var].bound[bound.side] = step.replaced

    cdef bint is_feasible(self) except -1:
        """Whether the bounds of the trail can all hold. If not, `lemma` says why."""
        cdef Variable* variable
        cdef int var, side, position
        cdef int64_t careful_from = self.pivots + self.careful_after
        cdef int64_t bland_from = self.pivots + self.bland_after * (1 + self.size // 100)
        self.lemma.size = 0
        while self.asserted < self.trail_size:
            if not self._assert(&self.trail[self.asserted]):
                return False
            self.asserted += 1
            self._pace()

        self.order_candidates(False)
        self.keeps_awake = False
        self._sweep()
        while self.candidates.count:
            if self.pivots >= careful_from and not self.keeps_awake:
                self._wake_bounded()
            if self.pivots >= bland_from and not self.by_index:
                self.order_candidates(True)
                continue  # that may have left none
            var = self.next_candidate()
            variable = &self.vars[var]
            if variable.state == DORMANT:
                self._refresh(variable)
            side = self._broken_side(variable)
            if side != NO_SIDE and variable.state == DORMANT:
                self.wake(var)
            while side != NO_SIDE:
                position = self._choose_entering(variable, side, self.pivots >= bland_from)
                if position < 0:
                    self.add_candidate(var)
                    self._explain(variable, side)
                    return False
                if self.keeps_awake and self.pivots < bland_from:
                    stop = first_stop(self.vars, self.bounds, variable, side, position)
                else:
                    stop = Stop(variable.bound[side], position)
                self._step(variable.row[position].var, stop)
                side = self._broken_side(variable)
            self._sweep()
        return True

    cdef int _step(self, int entering, Stop stop) except -1:
        cdef Bound* bound = &self.bounds[stop.bound]
        if bound.var == entering:
            self.move(entering, bound.real, ONE * bound.delta)
        else:
            self.pivot(bound.var, stop.position, bound.real, ONE * bound.delta)
        self.pivots += 1
        return self._pace()

    cdef inline int _pace(self) except -1:
        if self.work >= self.next_poll:
            self.next_poll = self.work + WORK_BETWEEN_POLLS
            self.poll()
            if self.too_dense is not None and self.entries > self.max_entries:
                raise self.too_dense
            if self.too_slow is not None and self.work > self.max_work:
                raise self.too_slow
        return 0

    cdef bint _assert(self, Step* step) except -1:
        """False if the bound crosses the opposite one."""
        step.replaced = UNUSED
        if step.bound >= self.bound_capacity or not self.bounds[step.bound].enabled:
            return True
        cdef Bound* bound = &self.bounds[step.bound]
        cdef Variable* variable = &self.vars[bound.var]
        cdef Int delta = ONE * bound.delta
        cdef int same = variable.bound[bound.side], opposite = variable.bound[1 - bound.side]
        if same and excess_of(bound.real, delta, ONE, &self.bounds[same]) >= 0:
            return True
        if opposite and excess_of(bound.real, delta, ONE, &self.bounds[opposite]) > 0:
            self._blame(step.bound)
            self._blame(opposite)
            self.conflicts += 1
            return False
        step.replaced = same
        variable.bound[bound.side] = step.bound
        if variable.state == DORMANT:
            self._examine(bound.var)
        elif excess(variable, bound) > 0:
            if variable.state == BASIC:
                self.add_candidate(bound.var)
            else:
                self.move(bound.var, bound.real, delta)
        return True

    cdef int _sweep(self) except -1:
        """Examine each dormant slack that has a bound, and an original that has moved."""
        cdef Variable* original
        cdef Variable* slack
        self.sweeps += 1
        while self.moved_count:
            self.moved_count -= 1
            original = &self.vars[self.moved[self.moved_count]]
            original.has_moved = False
            self.work += original.slack_count
            for i in range(original.slack_count):
                slack = &self.vars[original.slacks[i]]
                if slack.state == DORMANT and slack.evaluated_in != self.sweeps:
                    slack.evaluated_in = STALE
                    if is_bounded(slack):
                        self._examine(original.slacks[i])
                        self._pace()
        return 0

    cdef inline int _examine(self, int slack) except -1:
        cdef Variable* variable = &self.vars[slack]
        if not variable.is_candidate:
            if variable.form_length >= self.long_form and self._has_paid_for_row(variable):
                self.wake(slack)
            else:
                self._refresh(variable)
            if self._broken_side(variable) != NO_SIDE:
                self.add_candidate(slack)
        return 0

    cdef inline bint _has_paid_for_row(self, Variable* slack) noexcept:
        """A row follows a move in one step, while a dormant form is summed anew. Without this, moving
        each variable of a long form once would take quadratic time."""
        return slack.evaluation_work > self.row_price * estimated_length(self.vars, slack)

    cdef inline int _refresh(self, Variable* slack) except -1:
        """Make a dormant slack's value right as of the last sweep, or later."""
        if slack.evaluated_in == STALE:
            evaluate(self.vars, slack)
            slack.evaluated_in = self.sweeps
            slack.evaluation_work += slack.form_length
            self.work += slack.form_length
        return 0

    cdef int _wake_bounded(self) except -1:
        """The ratio test sees only the rows that are there."""
        self.keeps_awake = True
        for var in range(self.size):
            if self.vars[var].state == DORMANT and is_bounded(&self.vars[var]):
                self.wake(var)
                self.add_candidate(var)
                self._pace()
        return 0

    cdef inline int _broken_side(self, Variable* variable) except -2:
        for side in range(2):
            if variable.bound[side]:
                bound = &self.bounds[variable.bound[side]]
                if excess(variable, bound) > 0:
                    return side
        return NO_SIDE

    cdef int _choose_entering(self, Variable* owner, int side, bint bland) except -2:
        """The position of an entry with room to mend the row, or -1. Short columns pivot cheaply."""
        cdef Variable* variable
        cdef int best = -1, best_cost = 0, ties = 0, cost, limit
        self.work += owner.length
        for i in range(owner.length):
            variable = &self.vars[owner.row[i].var]
            cost = variable.height + is_bounded(variable)
            if bland:
                cost = owner.row[i].var
            if best >= 0 and cost > best_cost:
                continue
            limit = variable.bound[helpful_side(owner.row[i].coeff, side)]
            if limit and excess(variable, &self.bounds[limit]) == 0:
                continue
            ties = ties + 1 if best >= 0 and cost == best_cost else 1
            self.random = self.random * 6364136223846793005ULL + 1442695040888963407ULL
            if ties == 1 or <unsigned int>(self.random >> 33) % <unsigned int>ties == 0:
                best, best_cost = i, cost
        return best

    cdef int _explain(self, Variable* owner, int side) except -1:
        """A row whose entries all sit on the bound that they would have to cross."""
        self._blame(owner.bound[side])
        for i in range(owner.length):
            self._blame(self.vars[owner.row[i].var].bound[helpful_side(owner.row[i].coeff, side)])
        self.conflicts += 1
        return 0 if self.multipliers is None else self._keep_multipliers(owner)

    cdef int _keep_multipliers(self, Variable* owner) except -1:
        found = [to_python(owner.den) * self.scales[owner - self.vars]]
        for i in range(owner.length):
            found.append(abs(to_python(owner.row[i].coeff)) * self.scales[owner.row[i].var])
        self.multipliers[(<char*>self.lemma.items)[:self.lemma.size * sizeof(int)]] = tuple(found)
        return 0

    cdef inline int _blame(self, int bound) except -1:
        return append(&self.lemma, negated_literal(bound))


@cython.final
cdef class SimplexTheory(Theory):
    """The simplex, as CaDiCaL sees it."""

    cdef Simplex simplex

    def __init__(self, Simplex simplex not None):
        self.simplex = simplex

    cdef int assign(self, int* literals, int count) except -1:
        return self.simplex.assign(literals, count)

    cdef int new_level(self) except -1:
        return self.simplex.new_level()

    cdef void backtrack(self, int level) noexcept:
        self.simplex.backtrack(level)

    cdef bint check(self, Ints* lemma, bint is_final) except -1:
        if (self.simplex.is_lazy and not is_final) or self.simplex.is_feasible():
            return False
        for i in range(self.simplex.lemma.size):
            append(lemma, self.simplex.lemma.items[i])
        return True

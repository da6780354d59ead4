# cython: cdivision=True
"""The primal simplex: takes a point that meets the bounds, and moves it until a slack is greatest.

Unlike a check, it must never break a bound, so its ratio test is exact. It follows the largest
coefficient, and Bland's rule while the point stalls.
"""

from libc.math cimport fabs

from smtbfm.numbers.integers cimport (
    MINUS_ONE, ONE, Int, approximate, combination, product, release, sign, store, to_python
)
from smtbfm.theories.simplex.bounds cimport Bound, excess, helpful_side
from smtbfm.theories.simplex.ratio_test cimport Stop
from smtbfm.theories.simplex.simplex cimport Simplex
from smtbfm.theories.simplex.tableau cimport DORMANT, LOWER, UPPER, Variable

cdef enum:
    NONE = -1
    STALLS_BEFORE_BLAND = 50

cdef struct Room:  # how far the entering variable can move: (real + delta * an infinitesimal) / den
    Int real, delta, den


def assume(Simplex simplex, literals):
    """Put the bounds of these literals in place of all others. Whether some point meets them."""
    cdef int literal
    simplex.backtrack(0)
    simplex.new_level()
    for literal in literals:
        simplex.assign(&literal, 1)
    return simplex.is_feasible()


def maximise(Simplex simplex, int slack):
    """The slack's greatest value as `(numerator, denominator, is_attained)`, or None if it has none.

    The bounds must be met, and the slack must have none of its own.
    """
    cdef Variable* objective = &simplex.vars[slack]
    cdef int position, entering, stalls = 0
    cdef Stop stop
    simplex._wake_bounded()
    while True:
        if objective.state == DORMANT:
            simplex.wake(slack)
        position = choose_entering(simplex, objective, stalls >= STALLS_BEFORE_BLAND)
        if position == NONE:
            return to_python(objective.real), to_python(objective.den), objective.delta == 0
        entering = objective.row[position].var
        stop = first_bound(simplex, entering, helpful_side(objective.row[position].coeff, LOWER))
        if stop.bound == NONE:
            return None
        stalls = stalls + 1 if is_tight(simplex, stop.bound) else 0
        simplex._step(entering, stop)


cdef inline bint is_tight(Simplex simplex, int bound) except -1:
    return excess(&simplex.vars[simplex.bounds[bound].var], &simplex.bounds[bound]) == 0


cdef int choose_entering(Simplex simplex, Variable* objective, bint bland) except -2:
    """The position of an entry that has room to raise the objective, or NONE."""
    cdef int best = NONE, var, limit
    cdef double merit, best_merit = 0
    for i in range(objective.length):
        var = objective.row[i].var
        limit = simplex.vars[var].bound[helpful_side(objective.row[i].coeff, LOWER)]
        merit = -var if bland else fabs(approximate(objective.row[i].coeff, objective.den))
        if (best == NONE or merit > best_merit) and not (limit and is_tight(simplex, limit)):
            best, best_merit = i, merit
    simplex.work += objective.length
    return best


cdef Stop first_bound(Simplex simplex, int entering, int toward) except *:
    """The bound that is reached first as a nonbasic variable moves, or NONE. Ties go by index."""
    cdef Variable* moving = &simplex.vars[entering]
    cdef Variable* owner
    cdef Stop stop = Stop(NONE, 0)
    cdef Room room = Room(0, 0, 0), least = Room(0, 0, 0)
    cdef int position, limit, rank
    cdef Int coeff
    if moving.bound[toward]:
        stop.bound = moving.bound[toward]
        measure(&least, moving, &simplex.bounds[stop.bound], ONE)
    for slot in range(moving.height):
        owner = &simplex.vars[moving.column[slot].basic]
        position = moving.column[slot].position
        coeff = owner.row[position].coeff
        limit = owner.bound[toward if sign(coeff) > 0 else 1 - toward]
        if limit:
            measure(&room, owner, &simplex.bounds[limit], coeff)
            rank = -1 if stop.bound == NONE else order(&room, &least)
            if rank < 0 or (rank == 0 and simplex.bounds[limit].var < simplex.bounds[stop.bound].var):
                stop = Stop(limit, position)
                room, least = least, room
    clear(&room)
    clear(&least)
    return stop


cdef int measure(Room* room, Variable* variable, Bound* bound, Int coeff) except -1:
    """How far an entry with this coefficient can move before the variable passes the bound."""
    cdef Int direction = ONE if bound.side == UPPER else MINUS_ONE
    store(&room.den, product(variable.den, direction))
    store(&room.real, combination(bound.real, room.den, variable.real, -direction))
    store(&room.delta, combination(ONE * bound.delta, room.den, variable.delta, -direction))
    store(&room.den, product(coeff, ONE * sign(coeff)))
    return 0


cdef int order(Room* a, Room* b) except -2:
    cdef Int minus_den = product(a.den, MINUS_ONE)
    cdef Int gap = combination(a.real, b.den, b.real, minus_den)
    if gap == 0:
        gap = combination(a.delta, b.den, b.delta, minus_den)
    cdef int rank = sign(gap)
    release(gap)
    release(minus_den)
    return rank


cdef inline void clear(Room* room) noexcept:
    release(room.real)
    release(room.delta)
    release(room.den)

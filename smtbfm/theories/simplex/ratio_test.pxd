"""Finds the first bound that a step would break, as the primal simplex does.

Distances are floats. A wrong choice only leaves a row a little outside its bound, and that row is
then a candidate like any other.
"""

from libc.math cimport fabs

from smtbfm.theories.simplex.bounds cimport Bound, helpful_side
from smtbfm.numbers.integers cimport (
    MINUS_ONE, ONE, Int, approximate, combination, product, release, sign, store
)
from smtbfm.theories.simplex.tableau cimport UPPER, Variable

cdef struct Distance:
    double real, delta

cdef struct Stop:  # a bound, and where the entering variable is in the row that it bounds
    int bound
    int position


cdef inline Distance distance(Variable* variable, Bound* bound, Int coeff) except *:
    """How far an entry with this coefficient can move before the variable passes the bound."""
    cdef Int rate = product(coeff, ONE * sign(coeff))
    cdef Int gap = combination(bound.real, variable.den, variable.real, MINUS_ONE)
    cdef double direction = 1 if bound.side == UPPER else -1
    cdef double real = direction * approximate(gap, rate)
    store(&gap, combination(ONE * bound.delta, variable.den, variable.delta, MINUS_ONE))
    cdef double delta = direction * approximate(gap, rate)
    release(gap)
    release(rate)
    return Distance(real, delta)


cdef inline int order(Distance a, Distance b) noexcept:
    if fabs(a.real - b.real) > 1e-12 * fabs(a.real):
        return -1 if a.real < b.real else 1
    return (a.delta > b.delta) - (a.delta < b.delta)


cdef inline Stop first_stop(
    Variable* variables, Bound* bounds, Variable* broken, int side, int position
) except *:
    """Move the entry at `position` to mend the row: which bound is reached first?

    It is the broken bound, the entry's own, or that of a row which holds now. Ties go to the
    broken bound, and then to the shortest row.
    """
    cdef Int coeff = broken.row[position].coeff
    cdef Variable* entering = &variables[broken.row[position].var]
    cdef Variable* owner
    cdef int toward = helpful_side(coeff, side), limit = entering.bound[toward], shortest = 0, rank
    cdef Stop stop = Stop(broken.bound[side], position)
    cdef Distance room, least = distance(broken, &bounds[stop.bound], coeff)
    least = Distance(-least.real, -least.delta)
    if limit:
        room = distance(entering, &bounds[limit], ONE)
        if order(room, least) < 0:
            stop.bound, least = limit, room
    for slot in range(entering.height):
        owner = &variables[entering.column[slot].basic]
        position = entering.column[slot].position
        coeff = owner.row[position].coeff
        limit = owner.bound[toward if sign(coeff) > 0 else 1 - toward]
        if limit and owner != broken:
            room = distance(owner, &bounds[limit], coeff)
            if order(room, Distance(0, 0)) >= 0:
                rank = order(room, least)
                if rank < 0 or (rank == 0 and owner.length < shortest):
                    stop, least, shortest = Stop(limit, position), room, owner.length
    return stop

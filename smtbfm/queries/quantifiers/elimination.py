"""Eliminates quantifiers: find an implicant, project it, block the projection, and repeat."""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.linear.shadow import atom_of
from smtbfm.preprocess.rewrite import substitute
from smtbfm.queries.quantifiers.game import Game, Player, play
from smtbfm.queries.quantifiers.projection import project_exactly
from smtbfm.queries.quantifiers.simplification import irredundant, is_satisfiable, simplify
from smtbfm.terms.sort import BOOL

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.queries.quantifiers.abstraction import Quantifier
    from smtbfm.terms.term import Term


def eliminate(solver: Solver, term: Term) -> Term:
    """An equivalent term with no quantifier. The solver lends only its terms, options and limits.

    Raises GaveUp at a limit, and TermError for a quantifier that cannot be eliminated.
    """
    with solver.within_limits():
        game = Game(solver)
        [term] = game.abstraction.abstract([term])
        covers = {q.proxy: _cover(game, q) for q in game.abstraction.outermost(term)}
        [result] = substitute(solver.terms, [term], covers, solver.limits.poll)
        is_simple = term in covers or term.sort is not BOOL
        return result if is_simple else simplify(solver, result)


def _cover(game: Game, quantifier: Quantifier) -> Term:
    solver, terms = game.parent, game.terms
    player = Player(game, quantifier)  # not the game's own, since blocking changes its body
    ranges = [  # of the parameters: within them, far fewer constraints are needed
        literal
        for literal in quantifier.context
        if (atom := atom_of(literal)).is_atom() and quantifier.free >= {*atom.args[0].variables()}
    ]
    cubes: list[list[Term]] = []
    while implicant := play(player.witness(ranges)):
        implicant.add(ranges)
        cubes.append(irredundant(solver, project_exactly(solver, implicant)))
        player.solver.add(terms.not_(terms.and_(cubes[-1])))
    union = terms.or_([terms.and_(cube) for cube in cubes])
    if len(cubes) <= 1:
        return union
    # What holds throughout comes first and is said once. If the union is convex, that is all of it.
    judge = solver.subsolver()
    judge.add(union)
    literals = dict.fromkeys(literal for cube in cubes for literal in cube)
    common = [literal for literal in literals if not is_satisfiable(judge, [terms.not_(literal)])]
    return simplify(solver, terms.and_([*common, union]))

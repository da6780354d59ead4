"""Enters the solver in pySMT's factories.

pySMT has no public call for adding a solver class, so this file writes to its private tables.
"""

from functools import cache

from pysmt.environment import ENVIRONMENTS_STACK
from pysmt.exceptions import SolverRedefinitionError
from pysmt.factory import Factory

from smtbfm.pysmt.solver import SmtbfmSolver

NAME = "smtbfm"


def register() -> None:
    """Offer the solver "smtbfm" in the current pySMT environment, and in every later one.

    It comes last in the order of preference. Calling this again does no harm.
    """
    # An environment makes its factory at first use, which imports every installed solver.
    factories = [env._factory for env in ENVIRONMENTS_STACK if env._factory is not None]
    if any(factory.is_generic_solver(NAME) for factory in factories):
        raise SolverRedefinitionError(f"a generic solver already has the name {NAME}")
    extend_future_factories()
    for factory in factories:
        extend(factory)


@cache  # so it runs once
def extend_future_factories() -> None:
    find_solvers = Factory._get_available_solvers

    def find_solvers_and_ours(factory: Factory) -> None:
        find_solvers(factory)
        extend(factory)

    Factory._get_available_solvers = find_solvers_and_ours


def extend(factory: Factory) -> None:
    factory._all_solvers[NAME] = factory._all_unsat_core_solvers[NAME] = SmtbfmSolver
    if NAME not in factory.solver_preference_list:
        factory.solver_preference_list.append(NAME)  # by default, one list for all factories

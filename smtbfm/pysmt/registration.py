"""Enters the solver in pySMT's factories.

pySMT has no public call for adding a solver class, so this file writes to its private tables.
"""

from functools import cache, wraps
from typing import Any

from pysmt.environment import ENVIRONMENTS_STACK, get_env
from pysmt.exceptions import SolverRedefinitionError
from pysmt.factory import Factory
from pysmt.fnode import FNode
from pysmt.solvers import portfolio
from pysmt.solvers.portfolio import _run_solver

from smtbfm.pysmt.queries import SmtbfmEliminator, SmtbfmInterpolator
from smtbfm.pysmt.solver import SmtbfmSolver

NAME = "smtbfm"


def register() -> None:
    """Offer "smtbfm" for each of pySMT's services, in this environment and every later one.

    It comes last in the order of preference. Calling this again does no harm.
    """
    # An environment makes its factory at first use, which imports every installed solver.
    factories = [env._factory for env in ENVIRONMENTS_STACK if env._factory is not None]
    if any(factory.is_generic_solver(NAME) for factory in factories):
        raise SolverRedefinitionError(f"a generic solver already has the name {NAME}")
    extend_future_factories()
    for factory in factories:
        extend(factory)
    portfolio._run_solver = run_portfolio_member


@cache  # so it runs once
def extend_future_factories() -> None:
    initialise = Factory.__init__

    @wraps(initialise)
    def initialise_and_extend(factory: Factory, *args: Any, **kwargs: Any) -> None:
        initialise(factory, *args, **kwargs)
        extend(factory)

    Factory.__init__ = initialise_and_extend


def extend(factory: Factory) -> None:
    factory._all_solvers[NAME] = factory._all_unsat_core_solvers[NAME] = SmtbfmSolver
    factory._all_qelims[NAME] = SmtbfmEliminator
    factory._all_interpolators[NAME] = SmtbfmInterpolator
    if hasattr(factory, "_all_optimizers"):  # since 0.9.7
        from smtbfm.pysmt.optimizer import SmtbfmOptimizer

        factory._all_optimizers[NAME] = SmtbfmOptimizer
    for names in preference_lists(factory):
        if NAME not in names:
            names.append(NAME)  # by default, one list for all factories


def preference_lists(factory: Factory) -> list[list[str]]:
    if hasattr(factory, "preferences"):  # since 0.9.7
        return list(factory.preferences.values())
    return [
        factory.solver_preference_list,
        factory.qelim_preference_list,
        factory.interpolation_preference_list,
    ]


def run_portfolio_member(
    title: str, name: str, logic: Any, options: Any, formula: FNode, *channels: Any
) -> None:
    """What each process of a `Portfolio` runs.

    Unless it was forked, the process has not registered us, and its formula is a pickled copy whose
    symbols are not those of its environment.
    """
    if name == NAME and not get_env().factory.is_generic_solver(NAME):
        register()
        formula = get_env().formula_manager.normalize(formula)
    _run_solver(title, name, logic, options, formula, *channels)

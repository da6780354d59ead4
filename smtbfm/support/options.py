"""The one table of options. It feeds the command line, `set-option`, the help and the docs.

An option's name is its attribute's with hyphens: `print_success` is `:print-success`.
"""

from __future__ import annotations

TYPE_CHECKING = False  # importing `typing` would slow every start
if TYPE_CHECKING:
    from typing import TypeVar

    Value = TypeVar("Value", bool, int, float, str)

FLAG = "flag"  # has a command-line flag
STANDARD = "standard"  # defined by SMT-LIB
TUNING = "tuning"  # a heuristic's constant, free to change between releases

OPTIONS: dict[str, Option] = {}


class Option:
    """One row of the table. A value has the type of the default; numbers are never negative."""

    def __init__(
        self,
        default: bool | int | float | str,
        group: str,
        help: str,
        choices: tuple[str, ...],
        start_only: bool,
    ) -> None:
        self.default = default
        self.group = group
        self.help = help
        self.choices = choices
        self.start_only = start_only  # the standard allows it only before `set-logic`

    def __set_name__(self, owner: type, attribute: str) -> None:
        self.attribute = attribute
        self.name = attribute.replace("_", "-")
        OPTIONS[self.name] = self
        setattr(owner, attribute, self.default)


def option(
    default: Value, group: str, help: str, choices: tuple[str, ...] = (), start_only: bool = False
) -> Value:
    """Declare a row. Once the class is made, the attribute holds the default itself."""
    return Option(default, group, help, choices, start_only)  # type: ignore[return-value]


class Options:
    """The values in force for one solver: assign to an attribute to change one."""

    engine = option(
        "auto",
        FLAG,
        "auto: eliminate what is cheap, then simplex; bfm: eliminate all; simplex: eliminate none",
        choices=("auto", "bfm", "simplex"),
    )
    conjunctions = option(True, FLAG, "resolve only constraints that can hold in the same case")
    timeout = option(0.0, FLAG, "seconds for each check; 0 is no limit")
    total_timeout = option(0.0, FLAG, "seconds for the whole run; 0 is no limit")
    memory = option(0, FLAG, "megabytes for the process; 0 is no limit")
    opt_priority = option(
        "lex", FLAG, "how several objectives are combined", choices=("lex", "box", "pareto")
    )
    model = option(False, FLAG, "print the model after each sat")
    proof = option(False, FLAG, "print a proof after each unsat")
    certify = option(False, FLAG, "check a proof of each unsat, and answer unknown if that fails")
    stats = option(False, FLAG, "print statistics to stderr after each check")
    dump_cnf = option("", FLAG, "write each check's reduction to this file, as DIMACS")
    strict = option(False, FLAG, "enforce the standard's modes and the logic's syntax")
    exit_on_error = option(False, FLAG, "stop at the first error")

    print_success = option(False, STANDARD, "answer success to commands with no other response")
    produce_models = option(False, STANDARD, "enable get-model and get-value", start_only=True)
    produce_assignments = option(False, STANDARD, "enable get-assignment", start_only=True)
    produce_unsat_cores = option(False, STANDARD, "enable get-unsat-core", start_only=True)
    produce_unsat_assumptions = option(
        False, STANDARD, "enable get-unsat-assumptions", start_only=True
    )
    produce_assertions = option(False, STANDARD, "enable get-assertions", start_only=True)
    produce_proofs = option(False, STANDARD, "enable get-proof", start_only=True)
    produce_interpolants = option(False, STANDARD, "enable get-interpolants", start_only=True)
    global_declarations = option(
        False, STANDARD, "keep names through pop and reset-assertions", start_only=True
    )
    random_seed = option(0, STANDARD, "varies the search, never the answer", start_only=True)
    verbosity = option(0, STANDARD, "0 means no diagnostics")
    reproducible_resource_limit = option(0, STANDARD, "any value but 0 is unsupported")
    regular_output_channel = option("stdout", STANDARD, "where responses go")
    diagnostic_output_channel = option("stderr", STANDARD, "where diagnostics go")

    substitute = option(True, TUNING, "substitute top-level equalities and Boolean facts")
    substitution_rounds = option(6, TUNING, "passes of substitution over the formula, at most")
    substitution_fill = option(40, TUNING, "entries that one substitution may add to other sums")
    lift = option(1, TUNING, "formulas for each term that moving atoms into ites may make")
    relax = option(True, TUNING, "give the simplex the linear relaxation of switched constants")
    attempt_work = option(10**7, TUNING, "simplex work before a try without it; 0: never")
    by_cases = option(True, TUNING, "let auto eliminate a disjunction's own variables case by case")
    max_cases = option(200, TUNING, "cases into which one disjunction may be split for that")
    case_growth = option(20, TUNING, "constraints by which one case may grow")
    bfm_budget = option(1_000_000, TUNING, "resolvents after which the engine bfm gives up")
    dose_growth = option(30, TUNING, "constraints that auto lets one elimination add")
    dose_width = option(8, TUNING, "variables in a constraint that auto resolves, at most")
    dose_budget = option(30_000, TUNING, "resolvents that auto may make for each 10,000 inputs")
    matrix_limit = option(4000, TUNING, "constraints above which no matrix or history is kept")
    first_try = option(2000, TUNING, "conflicts that a repeated check spends before eliminating")
    first_try_fill = option(
        30, TUNING, "entries of the tableau that it may make for each constraint"
    )
    first_try_splits = option(50, TUNING, "rounds of splits on Ints that it may make")
    dormant_rows = option(True, TUNING, "keep a form's row only while the simplex needs it")
    long_form = option(16, TUNING, "variables from which a form gets a row if it is summed often")
    row_price = option(4, TUNING, "how many times the row's length that summing must have cost")
    careful_after = option(20, TUNING, "pivots of one check before it stops breaking rows")
    bland_after = option(1000, TUNING, "pivots for each 100 variables before Bland's rule")
    warm_up = option(200, TUNING, "conflicts before difference logic gets distances; 0: never")
    difference_nodes = option(1000, TUNING, "variables up to which difference logic gets distances")
    eager_degree = option(3, TUNING, "equalities on a variable up to which auto adds transitivity")
    eager_applications = option(4, TUNING, "uses of a function up to which auto adds congruence")
    branch_nodes = option(100, TUNING, "nodes of branch and bound on one assignment")
    cut_bits = option(24, TUNING, "bits in a coefficient of a cut, at most")
    rebuild_after = option(100, TUNING, "dead variables that never cause a rebuild")
    rebuild_price = option(200, TUNING, "dead variables that a rebuild costs for each live one")
    core_effort = option(0.25, TUNING, "share of a check's time that may go to shrinking its core")
    linear_steps = option(100, TUNING, "better models that optimisation asks for before it bisects")
    cadical = option("", TUNING, "more options for CaDiCaL, as name=value,name=value")

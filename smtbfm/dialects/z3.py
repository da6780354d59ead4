"""Speaks as z3 does. `z3 -h` lists its flags, and `z3 -p` its parameters."""

from __future__ import annotations

import os

from smtbfm.dialects.peer import Peer, minimise_cores, read_count, read_switch
from smtbfm.interpreter.dialect import Unsupported
from smtbfm.interpreter.notation import elements_of, signed
from smtbfm.numbers.digits import write_integer
from smtbfm.support.options import OPTIONS
from smtbfm.syntax.spelling import read_string, write_string
from smtbfm.terms.values import Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.notation import Interpretation
    from smtbfm.numbers.rational import Rational
    from smtbfm.support.options import Options
    from smtbfm.terms.term import Term
    from smtbfm.terms.values import Element

NO_LIMIT = "4294967295"
MAX_DECIMAL_PLACES = 100_000
# A flag stands for a parameter, whose value follows the flag's colon unless it is given here.
FLAGS = {
    "model": "dump_models=true",
    "st": "stats=true",
    "nw": "warning=false",
    "v": "verbose=",
    "t": "timeout=",
    "rs": "random_seed=",
    "memory": "memory_max_size=",
}
OTHER_INPUTS_AND_LISTINGS = "dl dimacs wcnf opb lp log tptp smt p pd pm pmmd pp tactics probes"
SAME_AS = {
    "model": "produce-models",
    "proof": "produce-proofs",
    "unsat_core": "produce-unsat-cores",
    "global_decls": "global-declarations",
    "verbose": "verbosity",
    "memory_max_size": "memory",
    "smt.random_seed": "random-seed",
    "sat.random_seed": "random-seed",
}
FIXED = {
    **dict.fromkeys(["rlimit", "opt.rlimit", "memory_max_alloc_count"], "0"),
    **dict.fromkeys(["smt.max_conflicts", "sat.max_conflicts", "sat.max_memory"], NO_LIMIT),
    **dict.fromkeys(["model.v1", "model.partial", "pp.single_line"], "false"),
    **dict.fromkeys(["opt.dump_models", "opt.dump_benchmarks", "opt.pp.wcnf"], "false"),
    **dict.fromkeys(["trace", "expand_definitions", "numeral_as_real"], "false"),
    **dict.fromkeys(["smt.candidate_models", "smt.clause_proof", "solver.slice"], "false"),
    **dict.fromkeys(["sat.drat.file", "opt.solution_prefix", "solver.smtlib2_log"], ""),
    "int_real_coercions": "true",
}
TUNING = """
    auto_config ctrl_c debug_ref_count encoding memory_high_watermark memory_high_watermark_mb
    model_compress model_validate print_warning suppress_platform_verbose type_check warning
    well_sorted_check

    ackermannization algebraic combined_solver factor fixedpoint fp lp model_evaluator nlsat nnf opt
    parallel pi rcf rewriter sat sls tactic tptp

    model.compact model.completion model.inline_def model.user_functions
    parser.ignore_bad_patterns parser.ignore_user_patterns solver.proof.check solver.proof.check_rup
    pp.bounded pp.bv_literals pp.bv_neg pp.fixed_indent pp.flat_assoc pp.fp_real_literals
    pp.max_depth pp.max_indent pp.max_num_lines pp.max_ribbon pp.max_width pp.min_alias_size
    pp.no_lets pp.pretty_proof pp.simplify_implies

    smt.arith smt.array smt.auto_config smt.bound_simplifier smt.bv smt.case_split
    smt.case_split_relevant_first smt.core smt.cube_depth smt.dack smt.delay_units
    smt.delay_units_threshold smt.distribute_forall smt.dt_lazy_splits smt.elim_unconstrained
    smt.ematching smt.ff smt.finite_set smt.ho_matching smt.ho_matching_bound smt.ho_qmatcher
    smt.induction smt.lemma_gc_strategy smt.logic smt.macro_finder smt.mbqi smt.pb
    smt.phase_caching_off smt.phase_caching_on smt.phase_selection smt.propagate_values
    smt.pull_nested_quantifiers smt.q smt.qi smt.qsat_use_qel smt.quasi_macros smt.recfun
    smt.recfun_finder smt.refine_inj_axioms smt.relevancy smt.restart smt.restart_factor
    smt.restart_strategy smt.restricted_quasi_macros smt.seq smt.sls smt.solve_eqs smt.str
    smt.string_solver smt.term_enumeration smt.theory_aware_branching smt.theory_case_split
    smt.threads smt.up
"""
SWITCHES = ("pp.decimal", "model.v2")  # of the shape of values and models
DEFAULTS = {
    **dict.fromkeys([*SWITCHES, "smtlib2_compliant"], "false"),
    "pp.decimal_precision": "10",
}
INFO = {":rlimit": "0"}  # Boogie asks after each check; smtbfm counts no such resource


def normal(name: str) -> str:
    """z3 ignores case in a parameter's name, and takes a hyphen for an underscore."""
    return name.lower().replace("-", "_")


class Z3(Peer):
    name = "z3"
    version = "4.8.12"  # Debian's, which the clients that keep a list of versions know
    banner = "Z3 version {} - 64 bit ({})"
    version_flags = ("-version", "--version")
    same_as, fixed, tuning, separator = SAME_AS, FIXED, frozenset(TUNING.split()), "."

    keeps_options = keeps_names_and_levels = cores_hold_assumptions = ends_with_statistics = True
    no_model = "model is not available: "
    time_is_up = "timeout"
    more_info = INFO
    before_body, between_values = "\n    ", "\n "

    def __init__(self) -> None:
        super().__init__()
        self.given.update(DEFAULTS)

    def read_flag(self, options: Options, flag: str, unread: list[str]) -> bool:
        if not flag.startswith("-"):
            name, is_parameter, text = flag.partition("=")
            if not is_parameter or os.sep in name or os.path.exists(flag):
                return False
            return self.set_by_flag(options, name, text)
        name, has_value, text = flag[1:].removeprefix("-").partition(":")
        if name == "T":
            options.total_timeout = float(read_count(text))
        elif name == "file" and text:
            unread.append(os.path.join(os.curdir, text))
        elif name in FLAGS and FLAGS[name].endswith("=") == bool(has_value):
            self.set_by_flag(options, *(FLAGS[name] + text).split("=", 1))
        elif name in OTHER_INPUTS_AND_LISTINGS.split():
            raise Unsupported(name)
        else:
            return name in ("in", "smt2")
        return True

    def own_name(self, name: str) -> str:
        return SAME_AS.get(normal(name)) or super().own_name(normal(name).replace("_", "-"))

    def set_option(self, options: Options, name: str, text: str) -> bool:
        is_set = super().set_option(options, normal(name), text)
        if not is_set and self.own_name(name) not in OPTIONS:
            raise ValueError("unknown parameter, or one that smtbfm cannot honour")
        return is_set

    def honour(self, options: Options, name: str, text: str) -> bool:
        if name in ("timeout", "solver.timeout", "smt.timeout", "opt.timeout"):
            options.timeout = 0.0 if text == NO_LIMIT else read_count(text) / 1000
        elif name == "smtlib2_compliant":
            options.print_success |= read_switch(text)
        elif name == "dump_models":
            options.model = read_switch(text)
        elif name == "error_behavior":
            if text not in ("immediate-exit", "continued-execution"):
                raise ValueError("expected immediate-exit or continued-execution")
            options.exit_on_error = text == "immediate-exit"
        elif name in ("smt.core.minimize", "sat.core.minimize"):
            minimise_cores(options, text)
        elif name in SWITCHES:
            read_switch(text)
        elif name == "pp.decimal_precision":
            if read_count(text) > MAX_DECIMAL_PLACES:
                raise ValueError(f"expected at most {MAX_DECIMAL_PLACES} places")
        else:
            return False
        return True

    def get_option(self, options: Options, name: str) -> str | None:
        if normal(name) == "timeout":
            return str(round(options.timeout * 1000)) if options.timeout else NO_LIMIT
        return super().get_option(options, normal(name))

    def write_echo(self, literal: str) -> str:
        return literal if self.given["smtlib2_compliant"] == "true" else read_string(literal)

    def write_reason(self, reason: str | None) -> str:
        return write_string(reason or "")

    def write_real(self, value: Rational) -> str:
        top, bottom = abs(value.numerator), value.denominator
        if bottom == 1:
            text = f"{write_integer(top)}.0"
        elif self.given["pp.decimal"] == "true":
            text = write_decimal(top, bottom, int(self.given["pp.decimal_precision"]))
        else:
            text = f"(/ {write_integer(top)}.0 {write_integer(bottom)}.0)"
        return signed(text, value.numerator)

    def write_element(self, element: Element) -> str:
        return self.name_element(element, "{}!val!{}")

    def write_model(self, model: Interpretation) -> str:
        if self.given["model.v2"] == "true":
            return write_string("\n".join(self.write_mapping(*entry) for entry in model))
        universe = "".join(
            f"  (declare-fun {self.write_element(element)} () {element.sort.name})\n"
            for element in elements_of(model)
        )
        return f"(\n{universe}{self.write_definitions(model)})"

    def write_mapping(self, symbol: Term, value: Any) -> str:
        """An entry of a model in the shape of z3's second version, which Boogie reads."""
        if type(value) is not Table:
            return f"{symbol.name} -> {self.write_value(value, symbol.sort)}"
        lines = [f"{symbol.name} -> {{"]
        for arguments, result in [*value.entries.items(), ((), value.default)]:
            point = " ".join(map(self.write_value, arguments, symbol.domain)) or "else"
            lines.append(f"  {point} -> {self.write_value(result, symbol.sort)}")
        return "\n".join([*lines, "}"])


def write_decimal(top: int, bottom: int, places: int) -> str:
    """A positive fraction, cut off after so many places. A question mark says that it was."""
    whole, rest = divmod(top, bottom)
    scaled, lost = divmod(rest * 10**places, bottom)
    digits = write_integer(scaled).zfill(places) if places else ""
    return f"{write_integer(whole)}.{digits + '?' if lost else digits.rstrip('0')}"


DIALECT = Z3

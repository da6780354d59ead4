"""Speaks as cvc5 does. Each of its flags is also an option of `set-option`."""

from __future__ import annotations

import os

from smtbfm.dialects.peer import Peer, minimise_cores, pop_value, read_count, read_switch
from smtbfm.interpreter.dialect import Unsupported
from smtbfm.support.options import OPTIONS, STANDARD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.notation import Interpretation
    from smtbfm.support.options import Options

SHORT_FLAGS = {
    "i": "incremental",
    "m": "produce-models",
    "q": "quiet",
    "v": "verbose",
    "L": "lang",
    "o": "output",
    "s": "seed",
}
LANGUAGE_OPTIONS = ("lang", "input-language", "output-lang", "output-language")
LANGUAGES = ("auto", "smt", "smt2", "smt2.6", "smtlib", "smtlib2", "smtlib2.6")
SAME_AS = {
    "seed": "random-seed",
    "sat-random-seed": "random-seed",
    "strict-parsing": "strict",
    "stats-all": "stats",
    "stats-every-query": "stats",
    "stats-internal": "stats",
}
OFF = """
    abstract-values copyright dump-difficulty dump-instantiations dump-proofs dump-unsat-cores
    global-negate parse-only preprocess-only print-cores-full print-unsat-cores-full show-config
    solve-real-as-int sygus
"""
FIXED = {
    **dict.fromkeys(OFF.split(), "false"),
    **dict.fromkeys(["rlimit", "rlimit-per", "reproducible-resource-limit"], "0"),
    **dict.fromkeys(["model-cores", "model-u-print", "output"], "none"),
    "solve-int-as-bv": "0",
    "force-logic": "ALL",
    "filesystem-access": "true",
}
# Those that begin with `produce` only enable commands, which smtbfm refuses when they come.
TUNING = """
    incremental interactive early-exit segv-spin stdin-input-per-line type-checking wf-checking
    semantic-checks dag-thresh expr-depth model-witness-value model-var-elim-uneval
    assign-function-values condense-function-values use-portfolio portfolio-jobs
    produce-abducts produce-difficulty produce-interpolants produce-learned-literals
    check debug-check-models proof unsat-cores-mode interpolants-mode

    ackermann decision deep-restart early-ite-removal ee-mode ext-rew-prep ext-rewrite-quant
    foreign-theory-rewrite ite jh learned-rewrite minisat-simplification on-repeat-ite-simp
    random-freq relevance-filter repeat-simp restart-int sat-solver simp simplification
    sort-inference static-learning symmetry-breaker tc-mode theoryof-mode unconstrained-simp

    approx-branch-depth arith cut-all-bounded dio error-selection-rule fc-penalties heuristic-pivots
    lemmas-on-replay-failure maxCutsInContext miplib-trick new-prop nl pb-rewrites pivot-threshold
    pp-assert-max-sub-size prop-row-length replay restrict-pivots revert-arith-models-on-unsat
    rr-turns se-solve-int simplex-check-period soi-qe standard-effort-variable-order-pivots
    unate-lemmas use-approx use-fcsimplex use-soi

    arrays bitblast bitwise-eq bool-to-bv bv bvand cdt dt eager-arith-bv-conv ff fp ho iand re sep
    seq sets solve-bv-as-int strings sygus uf

    cbqi cegis cegqi cond-var-split-quant conjecture-gen e-matching elim-taut-quant enum-inst
    finite-model-find fmf full-saturate-quant ieval increment-triggers inst literal-matching
    macros-quant mbqi miniscope-quant multi-trigger partial-triggers pool-inst pre-skolem-quant
    prenex-quant purify-triggers quant relational-triggers relevant-triggers term-db trigger
    user-pat var-elim-quant var-ineq-elim-quant
"""
TAKE_VALUES = (*LANGUAGE_OPTIONS, "tlimit", "tlimit-per", "seed", "sat-random-seed", "verbosity")


class Cvc5(Peer):
    name = "cvc5"
    version = "1.0.3"
    banner = "This is cvc5 version {} ({})"
    same_as, fixed, tuning = SAME_AS, FIXED, frozenset(TUNING.split())

    def read_flag(self, options: Options, flag: str, unread: list[str]) -> bool:
        if flag.startswith("--"):
            name, has_value, text = flag[2:].partition("=")
        elif flag.startswith("-") and flag[1:2] in SHORT_FLAGS:
            name, has_value, text = SHORT_FLAGS[flag[1]], flag[2:], flag[2:]
            if has_value and name not in TAKE_VALUES and name not in FIXED:  # as in `-mi`
                unread.append(f"-{text}")
                has_value = ""
        else:
            return False
        if name == "tlimit":
            options.total_timeout = read_count(text if has_value else pop_value(unread)) / 1000
            return True
        if not has_value:
            name, text = self.complete(name, unread)
        if name in OPTIONS and OPTIONS[name].group != STANDARD and name != "stats":
            return False  # it is a flag of smtbfm's alone
        return self.set_by_flag(options, name, text)

    def complete(self, name: str, unread: list[str]) -> tuple[str, str]:
        """The option and the value of a flag that has no `=`."""
        if name.startswith("no-"):
            return name.removeprefix("no-"), "false"
        if name in TAKE_VALUES or FIXED.get(name, "true") not in ("true", "false"):
            return name, pop_value(unread)
        # Of a tuning option we know only the family, so the next word shows whether it has a value.
        word = unread[-1] if unread else "-"
        is_value = not (word.startswith("-") or word.endswith(".smt2") or os.path.exists(word))
        return name, unread.pop() if is_value and self.only_tunes(name) else "true"

    def honour(self, options: Options, name: str, text: str) -> bool:
        if name in ("tlimit-per", "tlimit"):  # from a script, the latter can only bound each check
            options.timeout = read_count(text) / 1000
        elif name in LANGUAGE_OPTIONS:
            if text not in LANGUAGES:
                raise Unsupported(name)
        elif name == "dump-models":
            options.model = read_switch(text)
        elif name in ("minimal-unsat-cores", "minimize-unsat-cores"):
            minimise_cores(options, text)
        elif name == "quiet":
            options.verbosity = 0
        elif name == "verbose":
            options.verbosity += 1
        else:
            return False
        return True

    def write_core(self, members: list[str]) -> str:
        return "\n".join(["(", *members, ")"])

    def write_model(self, model: Interpretation) -> str:
        return f"(\n{self.write_definitions(model)})"


DIALECT = Cvc5

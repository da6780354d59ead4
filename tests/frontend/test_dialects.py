"""Each dialect's flags, options and shapes. The shapes are those that the real solvers print."""

import subprocess

import pytest

from smtbfm.cli.flags import CommandLine, UsageError

from .dialogue import ENVIRONMENT, link, outline, output, pigeonhole, run, start

CONSTANTS = """(declare-const x Real) (declare-const n Int) (declare-const p Bool)
               (assert (and (= (* 3 x) (- 1)) (= n (- 2)) p)) (check-sat)"""
FUNCTION = """(declare-sort U 0) (declare-const a U) (declare-fun f (U Int) Int)
              (assert (= (f a 1) 2)) (check-sat)"""
CLASH = """(declare-const x Real) (declare-const p Bool) (assert (! (> x 1) :named big))
           (assert (! (=> p (< x 0)) :named small)) (check-sat-assuming (p)) (get-unsat-core)"""


def flags(line):
    program, *arguments = line.split()
    return CommandLine(f"/usr/bin/{program}", arguments)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("z3 -smt2 -in -nw -v:0 -t:1500", {"timeout": 1.5}),
        (
            "z3 -T:7 sat.random_seed=42 nlsat.randomize=false",
            {"total_timeout": 7, "random_seed": 42},
        ),
        ("z3 -model -st -memory:300", {"model": True, "stats": True, "memory": 300}),
        ("z3 TIMEOUT=250 smt.ARITH.solver=2 auto-config=false", {"timeout": 0.25}),
        ("z3 timeout=4294967295 rlimit=0", {}),
        ("smtbfm timeout=2000 --dialect=z3", {"timeout": 2}),
        ("cvc5 --lang smt --incremental --no-interactive --tlimit-per 20", {"timeout": 0.02}),
        ("cvc5 -L smt2 -qmi --tlimit=3000", {"produce_models": True, "total_timeout": 3}),
        (
            "cvc5 --dump-models --force-logic=ALL --nl-ext-tplanes --decision internal",
            {"model": True},
        ),
        ("cvc5 --ext-rew-prep=use --mbqi --full-saturate-quant --bitblast=eager", {}),
        ("yices-smt2 --incremental -t 4 --mcsat", {"timeout": 4}),
        ("yices-smt2 --interactive --delegate=cadical", {"print_success": True}),
        ("smtbfm -T:10 -t:500 -q", {"total_timeout": 10, "timeout": 0.5}),
        ("smtbfm -st -model --tlimit=1000", {"stats": True, "model": True, "total_timeout": 1}),
    ],
)
def test_flags_are_honoured(line, expected):
    command = flags(line)
    defaults = type(command.options)
    changed = {key: to for key, to in vars(command.options).items() if to != getattr(defaults, key)}
    assert (changed, command.path) == (expected, "-")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("z3 rlimit=5", "cannot do what z3 does"),
        ("z3 -dimacs", "cannot do what z3 does"),
        ("z3 model.partial=true", "cannot do what z3 does"),
        ("z3 foo=1", "unknown parameter"),
        ("z3 -T:soon", "expected a whole number"),
        ("cvc5 --lang=sygus2", "cannot do what cvc5 does"),
        ("cvc5 --global-negate", "cannot do what cvc5 does"),
        ("cvc5 --tlimit", "expected one argument"),
        ("yices-smt2 --dimacs=out", "cannot do what yices does"),
        ("smtbfm -nw", "use --dialect z3"),
        ("smtbfm smt.random_seed=1", "use --dialect z3"),
        ("smtbfm --no-interactive", "use --dialect cvc5"),
        ("smtbfm --smt2-model-format", "use --dialect yices"),
        ("smtbfm --dialect mathsat", "expected z3, cvc5, yices, pysmt"),
        ("smtbfm --tune cadical=foo", "CaDiCaL has no option 'foo'"),
        ("smtbfm --tune cadical=restart=often", "whole number"),
    ],
)
def test_flags_are_refused(line, message):
    with pytest.raises(UsageError, match=message):
        flags(line)


def test_a_bad_setting_for_cadical_is_refused_when_a_script_sets_it():
    assert outline('(set-option :cadical "foo") (check-sat)') == "error sat"


@pytest.mark.parametrize(
    ("line", "start_of_version"),
    [
        ("z3 -version", "Z3 version 4.8.12 - 64 bit ("),
        ("cvc5 --version", "This is cvc5 version 1.0.3 ("),
        ("yices-smt2 -V", "Yices 2.6.5\n"),
    ],
)
def test_a_version_can_be_parsed_and_names_smtbfm(line, start_of_version):
    assert flags(line).version_line.startswith(start_of_version + "smtbfm ")


@pytest.mark.parametrize(
    ("dialect", "option", "response"),
    [
        ("z3", ":smt.RESTART_FACTOR |1.5|", "success"),
        ("z3", ":model_compress false", "success"),
        ("z3", ":model.compact false", "success"),
        ("z3", ":pp.bv_literals false", "success"),
        ("z3", ":smt.mbqi.max_iterations 10000000", "success"),
        ("z3", ":sat.phase always_true", "success"),
        ("z3", ":opt.priority random", "error"),
        ("z3", ":rlimit 0", "success"),
        ("z3", ":rlimit 1000", "unsupported"),
        ("z3", ":pp.decimal maybe", "error"),
        ("z3", ":no_such_thing 1", "error"),
        ("cvc5", ":incremental true", "success"),
        ("cvc5", ":rlimit-per 1000", "unsupported"),
        ("yices", ":yices-branching positive", "success"),
        ("standard", ":smt.relevancy 2", "unsupported"),
    ],
)
def test_options(dialect, option, response):
    responses = outline(f"(set-option {option})", dialect=dialect, print_success=True)
    assert responses.split()[-1] == response


@pytest.mark.parametrize(("dialect", "option"), [("z3", "timeout"), ("cvc5", "tlimit-per")])
def test_a_time_limit_counts_milliseconds(dialect, option):
    script = f"(set-option :{option} 50) {pigeonhole()} (check-sat) (get-info :reason-unknown)"
    verdict, reason = run(script, dialect=dialect)
    assert (verdict, reason.replace('"', "")) == ("unknown", "(:reason-unknown timeout)")


@pytest.mark.parametrize(
    ("name", "flag", "said"), [("z3", "-T:1", "timeout"), ("cvc5", "--tlimit=300", "unknown")]
)
def test_the_limit_of_a_run(tmp_path, name, flag, said):
    how = {"capture_output": True, "text": True, "env": ENVIRONMENT, "timeout": 60}
    done = subprocess.run([link(tmp_path, name), flag], input=pigeonhole() + "(check-sat)", **how)
    assert done.stdout == f"{said}\n"


@pytest.mark.parametrize(
    ("dialect", "script", "expected"),
    [
        ("standard", CONSTANTS + "(get-value (x n p))", "((x (/ (- 1) 3)) (n (- 2)) (p true))"),
        ("z3", CONSTANTS + "(get-value (x n))", "((x (- (/ 1.0 3.0)))\n (n (- 2)))"),
        ("yices", CONSTANTS + "(get-value ((* 3 x) p))", "(((* 3 x) (- 1))\n (p true))"),
        ("yices", CONSTANTS + "(get-model)", "(= x (/ (- 1) 3))\n(= n (- 2))\n(= p true)"),
        ("cvc5", "(check-sat) (get-model)", "(\n)"),
        (
            "standard",
            FUNCTION + "(get-model)",
            "(\n  (define-fun a () U (as @U_0 U))\n  (define-fun f ((x!0 U) (x!1 Int)) Int "
            "(ite (and (= x!0 (as @U_0 U)) (= x!1 1)) 2 0))\n)",
        ),
        (
            "z3",
            FUNCTION + "(get-model)",
            "(\n  (declare-fun U!val!0 () U)\n  (define-fun a () U\n    U!val!0)\n"
            "  (define-fun f ((x!0 U) (x!1 Int)) Int\n"
            "    (ite (and (= x!0 U!val!0) (= x!1 1)) 2 0))\n)",
        ),
        (
            "z3",
            FUNCTION + "(set-option :model.v2 true) (get-model)",
            '"a -> U!val!0\nf -> {\n  U!val!0 1 -> 2\n  else -> 0\n}"',
        ),
        (
            "yices",
            FUNCTION + "(get-model)",
            "(= a @const_0)\n(function f\n (type (-> U int int))\n"
            " (= (f @const_0 1) 2)\n (default 0))",
        ),
    ],
)
def test_the_shape_of_a_model(dialect, script, expected):
    assert output(script, dialect=dialect) == f"sat\n{expected}\n"


def test_a_model_follows_a_change_of_value_of_sort_and_of_notation():
    script = """(push) (declare-const x Int) (assert (= x 1)) (check-sat) (get-model) (pop)
                (declare-const x Real) (check-sat-assuming ((= x 1))) (get-model)
                (check-sat-assuming ((= (* 3 x) 1))) (get-model)
                (set-option :pp.decimal true) (get-model)
                (set-option :pp.decimal_precision 2) (get-model)"""
    values = [line.strip(" )") for line in run(script, dialect="z3") if line.startswith("    ")]
    assert values == ["1", "1.0", "(/ 1.0 3.0", "0.3333333333?", "0.33?"]


@pytest.mark.parametrize(
    ("dialect", "core"),
    [("standard", "(big small)"), ("z3", "(big small p)"), ("cvc5", "(\nbig\nsmall\n)")],
)
def test_the_shape_of_a_core(dialect, core):
    assert output(CLASH, dialect=dialect) == f"unsat\n{core}\n"


@pytest.mark.parametrize("option", ["z3 smt.core.minimize", "cvc5 minimal-unsat-cores"])
def test_a_wish_for_minimal_cores_lifts_the_limit_on_shrinking(option):
    dialect, name = option.split()
    interpreter, _, _ = start(dialect)
    interpreter.feed(f"(set-option :{name} true)")
    assert interpreter.state.options.core_effort > 1000


def test_echo():
    said = {name: output('(echo "a ""b""")', dialect=name) for name in ("z3", "yices", "cvc5")}
    assert said == {"z3": 'a "b"\n', "yices": 'a "b"\n', "cvc5": '"a ""b"""\n'}
    assert run('(set-option :smtlib2_compliant true) (echo "a")', dialect="z3")[-1] == '"a"'


@pytest.mark.parametrize(
    "before", ["", "(assert false) (check-sat)", "(check-sat) (push)", "(asert) (check-sat)"]
)
def test_z3_says_that_a_model_is_not_available_in_the_words_that_clients_look_for(before):
    assert "model is not available" in run(f"{before} (get-model)", dialect="z3")[-1]


def test_z3_answers_what_boogie_asks_at_any_time():
    script = """(get-info :all-statistics) (check-sat) (push) (get-info :all-statistics)
                (get-info :rlimit) (get-info :reason-unknown)"""
    before, _, after, spent, reason = run(script, dialect="z3")
    assert ":time-read" in before and ":sat-conflicts" in after
    assert (spent, reason) == ("(:rlimit 0)", '(:reason-unknown "")')

"""Options, info keys and output channels."""

import re

import pytest

from smtbfm import __version__
from smtbfm.support.options import OPTIONS, TUNING

from .dialogue import error, outline, run, start, summarize


@pytest.mark.parametrize(
    ("name", "default", "other"),
    [
        ("produce-models", "false", "true"),
        ("produce-assignments", "false", "true"),
        ("produce-unsat-cores", "false", "true"),
        ("produce-unsat-assumptions", "false", "true"),
        ("produce-assertions", "false", "true"),
        ("interactive-mode", "false", "true"),
        ("global-declarations", "false", "true"),
        ("random-seed", "0", "9" * 5000),
        ("verbosity", "0", "3"),
        ("diagnostic-output-channel", '"stderr"', '"stdout"'),
        ("engine", "auto", "simplex"),
        ("conjunctions", "true", "false"),
        ("timeout", "0.0", "100.25"),
        ("memory", "0", "9" * 40),
    ],
    ids=lambda text: text[:30],
)
def test_an_option_holds_its_value(name, default, other):
    get = f"(get-option :{name})"
    check = "(declare-const x Real) (assert (or (< x 0) (> x 1))) (check-sat)"
    assert run(f"{get} (set-option :{name} {other}) {get} {check}") == [default, other, "sat"]


def test_each_tuning_option_reads_back_what_it_prints():
    for name in (name for name, option in OPTIONS.items() if option.group == TUNING):
        (default,) = run(f"(get-option :{name})")
        assert run(f"(set-option :{name} {default}) (get-option :{name})") == [default]


def test_interactive_mode_is_the_old_name():
    assert run("(set-option :interactive-mode true) (get-option :produce-assertions)") == ["true"]


@pytest.mark.parametrize(
    ("name", "default", "other"),
    [("reproducible-resource-limit", "0", "5")],
)
def test_an_unsupported_value_leaves_the_option(name, default, other):
    script = f"(set-option :{name} {default}) (set-option :{name} {other}) (get-option :{name})"
    assert run(script) == ["unsupported", default]


@pytest.mark.parametrize("name", ["nonsense", "strict", "pysmt", "dump-cnf", "model"])
def test_unknown_and_command_line_options_are_unsupported(name):
    script = f"(set-option :{name} true) (get-option :{name}) (get-info :{name}) (check-sat)"
    assert run(script) == ["unsupported"] * 3 + ["sat"]


@pytest.mark.parametrize(
    "setting",
    [":print-success 1", ":print-success", ':print-success "true"', ":verbosity true",
     ":verbosity 1.5", ":verbosity -1", ":regular-output-channel stdout", ":engine fast",
     ":timeout (1)", f":timeout {'9' * 400}"],
    ids=lambda text: text[:30],
)  # fmt: skip
def test_a_value_of_the_wrong_type(setting):
    assert "takes" in error(f"(set-option {setting})")


def test_output_goes_to_a_stream_or_is_appended_to_a_file(tmp_path):
    path = tmp_path / 'the "log"'
    path.write_text("old\n")
    literal = '"' + str(path).replace('"', '""') + '"'
    interpreter, stdout, stderr = start()
    interpreter.feed(
        f"""(set-option :regular-output-channel {literal}) (get-option :regular-output-channel) (a)
            (set-option :regular-output-channel "stderr") (echo "err")
            (set-option :regular-output-channel "stdout") (echo "out")"""
    )
    assert summarize(path.read_text().splitlines()) == f"old {literal} error"
    assert (stdout.getvalue(), stderr.getvalue()) == ('"out"\n', '"err"\n')


@pytest.mark.parametrize("name", ["no/such/folder", "nul\0", ""])
def test_a_channel_that_cannot_be_written_is_refused(name, tmp_path):
    script = f'(set-option :regular-output-channel "{tmp_path}/{name}") (check-sat)'
    assert outline(script) == "error sat"


def test_diagnostics_appear_only_on_request_and_follow_their_channel(tmp_path):
    interpreter, _, stderr = start()
    interpreter.feed("(assert oops) (check-sat)")
    assert stderr.getvalue() == ""
    interpreter.feed("(set-option :verbosity 1) (check-sat)")
    assert "an assertion or an objective failed" in stderr.getvalue()
    interpreter.feed(f'(set-option :diagnostic-output-channel "{tmp_path}/log") (check-sat)')
    assert (tmp_path / "log").read_text() == stderr.getvalue()


def test_info_keys():
    keys = ["name", "version", "authors", "error-behavior", "assertion-stack-levels"]
    assert run("".join(f"(get-info :{key})" for key in keys)) == [
        '(:name "smtbfm")',
        f'(:version "{__version__}")',
        '(:authors "the smtbfm developers")',
        "(:error-behavior continued-execution)",
        "(:assertion-stack-levels 0)",
    ]
    assert run("(get-info :error-behavior)", exit_on_error=True) == [
        "(:error-behavior immediate-exit)"
    ]


def test_statistics_and_reasons_are_about_the_last_check():
    ask = "(get-info :all-statistics)"
    before, _, statistics, reason, after = run(
        f"{ask} (check-sat) {ask} (get-info :reason-unknown) (push 1) {ask}"
    )
    assert summarize([before, reason, after]) == "error error error"
    assert re.fullmatch(r"\((:[a-z-]+ [0-9.]+ ?)+\)", statistics)
    for key in ["bfm-eliminated", "bfm-resolvents", "simplex-pivots", "sat-conflicts", "time-read"]:
        assert f":{key} " in statistics

"""The lexical rules."""

import sys

import pytest

from .dialogue import ask, error, outline, output, run, value


def test_whitespace_is_optional_next_to_a_parenthesis():
    assert ask("(assert(and(< x 0)(>\tx\r0\n)))(check-sat)") == ["unsat"]


@pytest.mark.parametrize("end", ["\n", "\r"])
def test_a_comment_runs_to_the_end_of_its_line(end):
    assert ask(f'(assert ; ) " | {end} false) ; (exit){end}(check-sat) ; no newline') == ["unsat"]


def test_a_semicolon_or_parenthesis_in_a_string_or_quoted_symbol_is_ordinary():
    assert run('(echo ";)|")') == ['";)|"']
    assert value('|;)"|', '(define-const |;)"| Real 2)') == "2.0"


def test_decimals_are_exact():
    assert value("0.1") == "(/ 1 10)"
    assert value("(= (+ 0.1 0.2) 0.30)") == "true"


def test_long_numerals_need_no_help_from_the_host():
    limit = sys.get_int_max_str_digits()
    digits = "123456789" * 1000
    assert value("x", f"(assert (= x {digits}))") == f"{digits}.0"
    assert value("x", f"(assert (= x -0.{'0' * 5000}1))") == f"(/ (- 1) 1{'0' * 5001})"
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (".5", "not a number"),
        ("+5", "not a number"),
        ("1e3", "exponent"),
        ("1.5E-3", "exponent"),
        ("-1e3", "exponent"),
        ("007", "leading zero"),
        ("-007", "unknown symbol"),
        ("1/2", "(/ m n)"),
        ("2x", "not a number"),
        ("1.2.3", "not a number"),
        ("1,5", "decimal comma"),
        ("-1,5", "decimal comma"),
        ("\u22121", "minus"),
        ("(\u2013 1)", "minus"),
        ("\u201ca\u201d", "typographic quote"),
        ("1\u00a0000", "NO-BREAK SPACE"),
        ("café", "bars"),
        ("|a\\b|", "backslash"),
        ("#x1F", "sort"),
        ("#b01", "sort"),
        ('"1"', "sort"),
        ("#xZ", "not a number"),
        ("\x1b[31m", "\\x1b"),
    ],
)
def test_what_is_not_a_real_is_named(text, cause):
    assert cause in error(f"(declare-const e3 Real) (assert (< x (+ y {text})))")


def test_a_string_has_one_escape_and_may_span_lines():
    literal = '"a\\"" \n\\"'
    assert output(f"(echo {literal})") == literal + "\n"


def test_simple_symbols():
    name = "~!@$%^&*_-+=<>.?/aZ9"
    assert value(name, f"(define-const {name} Real 1)") == "1.0"
    assert "unknown symbol X" in error("(assert (< X 0))")


@pytest.mark.parametrize("name", ["letter", "sat", "asserts", ".def_0", "@a", "_a", "Real"])
def test_only_whole_tokens_are_reserved(name):
    assert ask(f"(declare-const {name} Bool) (assert {name}) (check-sat)") == ["sat"]


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    "word", ["assert-soft", "check-sat-using", "eval", "get-interpolants", "get-objectives",
             "get-qe", "maximize", "minimize", "model-add", "model-del", "pb2bv-model-converter"],
)  # fmt: skip
def test_a_command_beyond_the_standard_does_not_reserve_its_name(word, strict):
    script = f"""(set-option :produce-models true) (set-info :a {word}) (set-info :b ({word}))
        (set-logic QF_LRA) (define-sort {word} () Bool) (push 1)
        (define-fun {word} (({word} {word})) Bool (not {word})) (assert ({word} false)) (pop 1)
        (declare-const {word} {word}) (assert (let (({word} {word})) {word})) (check-sat)"""
    assert f"(define-fun {word} () Bool true)" in output(script, strict=strict, model=True)
    assert run(script, strict=strict) == ["sat"]


@pytest.mark.parametrize(
    "word", ["!", "_", "as", "let", "exists", "forall", "match", "par", "lambda", "BINARY",
             "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "assert", "reset", "get-model"],
)  # fmt: skip
def test_a_reserved_word_is_a_name_only_between_bars(word):
    assert "reserved" in error(f"(declare-const {word} Bool)")
    assert f"(define-fun |{word}| ()" in output(
        f"(declare-const |{word}| Bool)(check-sat)", model=True
    )


def test_bars_do_not_change_a_symbol():
    assert ask("(assert (|and| |p| (not p))) (check-sat)") == ["unsat"]


@pytest.mark.parametrize(
    ("written", "printed"),
    [("|a|", "a"), ("||", "||"), ("|a b|", "|a b|"), ("|a\nb|", "|a\nb|"), ("|1|", "|1|"),
     ("|é|", "|é|"), ("| a|", "| a|"), ("|a;|", "|a;|"), ("|:a|", "|:a|"), ("|(a)|", "|(a)|")],
)  # fmt: skip
def test_a_name_is_printed_with_bars_only_if_it_needs_them(written, printed):
    script = f"(assert (! true :named {written})) (check-sat) (get-assignment)"
    assert output(script) == f"sat\n(({printed} true))\n"


def test_an_attribute_may_hold_any_tokens():
    script = '(set-info :a) (set-info :b #x1F) (set-info :c (let (:d "e" #b1 ()) assert 1.0))'
    assert outline(script + "(set-info :d :e) (set-info : f)") == "error error"


def test_a_negative_number_is_a_symbol_if_one_is_in_scope():
    assert value("-2.5") == "(/ (- 5) 2)"
    assert value("-5", "(define-const -5 Real 7)") == "7.0"
    assert value("(let ((-5 1)) -5)") == "1.0"

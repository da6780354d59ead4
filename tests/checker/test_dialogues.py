import gzip
import subprocess
import sys

import pytest

from smtbfm.checker.dialogue import check
from tests.frontend.dialogue import ENVIRONMENT, output

from .examples import ARITHMETIC, verdict

START = "(set-logic QF_LRA) (declare-const p Bool)\n"
BOTH = "(assert p) (assert (not p))"
ASK = "(check-sat) (get-proof)"
PROOF = "(res p (assume p) (res (not p) (assume (not p)) (not- (not p))))"
REFUTED = f"unsat\n{PROOF}\n"
SATISFIED = "sat\n((define-fun p () Bool true))\n"
GLOBAL = "(set-option :global-declarations true)"
MUTE, UNMUTE = (f'(set-option :regular-output-channel "{to}")' for to in ("/dev/null", "stdout"))
PROMISE = "(set-option :produce-proofs true)"


@pytest.mark.parametrize(
    ("script", "responses"),
    [
        (f"{BOTH} (check-sat)", REFUTED),
        (f"{BOTH} {ASK}", REFUTED + PROOF),
        (f"{BOTH} {ASK} (exit) (check-sat) )", REFUTED),
        (f"{BOTH} {ASK} (exit)", f"success success success success {REFUTED} success"),
        (f"(assert |p|) (assert (let ((q p)) (not q))) {ASK}", REFUTED),
        (f"(assert p) (push) (assert (not p)) {ASK} (pop) (check-sat)", REFUTED + SATISFIED),
        (f"{BOTH} (push 1) (assert p) (pop 1) {ASK}", REFUTED),
        (f"(push 1) {BOTH} (push {10**30}) (pop 1) (pop {10**30 - 1}) {ASK}", REFUTED),
        ("(assert p) (check-sat-assuming ((not p))) (get-proof)", REFUTED),
        ("(check-sat p (not p)) (get-proof)", REFUTED),
        (f"(reset) (define-sort B (X) X) (declare-fun p () (B (B Bool))) {BOTH} {ASK}", REFUTED),
        (f"{GLOBAL} (reset-assertions) {BOTH} {ASK}", REFUTED),
        (f"{BOTH} (check-sat) (get-unsat-core) (get-proof)", f"unsat (res trans) {PROOF}"),
        (f"{BOTH} (check-sat) (get-qe p) (get-proof)", f"unsat (let ((q p)) q) {PROOF}"),
        (f"{BOTH} (check-sat) (get-model) (get-proof)", f'unsat (error "no model") {PROOF}'),
        (f'(echo "sat") {BOTH} {ASK}', f'"sat" {REFUTED}'),
        (f'(echo "sat") (echo "a :-(") {BOTH} {ASK}', f"sat\na :-(\n{REFUTED}"),
        (f"(set-option :odd 1) (get-info :odd) {BOTH} {ASK}", f"unsupported unsupported {REFUTED}"),
        (f"(assert q) {BOTH} {ASK}", f'(error "line 2 column 9: unknown") {REFUTED}'),
        (f"(assert p) {ASK} (get-model)", 'sat (error "no") ((define-fun p () Bool true))'),
        ("(check-sat) (declare-const q Bool) (get-model)", SATISFIED),
        ("(check-sat) (get-objectives) (get-model)", f"unknown (objectives) {SATISFIED[3:]}"),
        ("(check-sat) (get-model)", f"unknown {SATISFIED[3:]}"),
        (f"{MUTE} (check-sat) (get-model) {BOTH} {UNMUTE} {ASK}", REFUTED),
        ("(reset) (check-sat) (get-assignment)", "sat () ()"),
        ("(push) (declare-sort S 1) (pop) (declare-const S Int) (check-sat)", SATISFIED),
        (f"{BOTH} {ASK}", f"unsat (let-proof ((unused (farkas 1 (< 0 1)))) {PROOF})"),
    ],
)
def test_valid(script, responses):
    assert check(START + script, responses).reason == ""


@pytest.mark.parametrize(
    ("script", "responses", "cause"),
    [
        (f"{BOTH} (check-sat)", "unsat", "no proof and no model"),
        ("", "", "no proof and no model"),
        (f"{BOTH} {ASK}", "", "expected an answer"),
        (f"{BOTH} {ASK}", "unsat", "expected a response to get-proof"),
        (f"{BOTH} {ASK} {ASK}", REFUTED + "unsat", "expected a response to get-proof"),
        (f"{BOTH} {ASK} {ASK}", REFUTED + "unsat true+", "ends in +true"),
        (f"{BOTH} {ASK} (get-proof)", REFUTED + "(assume p)", "ends in +p"),
        (f"{PROMISE} {BOTH} {ASK} {ASK}", REFUTED + 'unsat (error "no")', "refused"),
        (f"{BOTH} {ASK}", REFUTED + "more", "expected the end"),
        (f"{BOTH} {ASK}", f"sat {PROOF}", "expected ("),
        (f"{BOTH} {ASK}", f"unknown {PROOF}", "expected ("),
        ("(assert (not p)) (check-sat) (get-model)", "unknown" + SATISFIED[3:], "falsifies"),
        ("(assert p) (check-sat) (assert (not p)) (get-proof)", REFUTED, "not asserted"),
        (
            '(assert p) (check-sat) (assert (not p)) (echo "") (get-proof)',
            f'unsat "" {PROOF}',
            "after",
        ),
        (f"(assert p) (push 1) (assert (not p)) (pop 1) {ASK}", REFUTED, "not asserted"),
        (f"(push 3) {BOTH} (pop 1) {ASK}", REFUTED, "not asserted"),
        (f"{GLOBAL} {BOTH} (reset-assertions) {ASK}", REFUTED, "not asserted"),
        (f"{BOTH} (reset) (declare-const p Bool) {ASK}", REFUTED, "not asserted"),
        (f"(assert (and p (not p))) {ASK}", REFUTED, "not asserted"),
        (f"(assert (! p :named n)) (assert (not p)) {ASK}", REFUTED, "not asserted"),
        (f"(check-sat-assuming (p (not p))) {ASK}", "unsat " + REFUTED, "not asserted"),
        (f"{BOTH} {ASK}", f"unsat ((define-fun p () true) {PROOF})", "not asserted"),
        ("(check-sat-assuming ((not p))) (get-model)", SATISFIED, "falsifies (not p)"),
        ("(assert (not p)) (check-sat)", f'(error "line 2 column 2: no") {SATISFIED}', "falsifies"),
        ("(assert q) (check-sat)", f'(error "line 2 column 9: no") {SATISFIED}', "cannot judge"),
        ("(asert false) (check-sat)", f"unsupported {SATISFIED}", "cannot judge"),
    ],
)
def test_invalid(script, responses, cause):
    report = check(START + script, responses)
    assert report.verdict == "invalid"
    assert cause in report.reason


@pytest.mark.parametrize(
    ("script", "responses", "cause"),
    [
        (f"(assert q) {BOTH} {ASK}", REFUTED, "script line 2 column 9: unknown symbol q"),
        ("(assert (+ p 1))", "", "+ needs Real, not Bool"),
        ("(assert 1)", "", "needs Bool, not Int"),
        ("(assert (forall ((q Bool)) q))", "", "forall"),
        ("(declare-const p Bool)", "", "already"),
        ("(push 1) (declare-const q Bool) (pop 1) (assert q)", "", "unknown symbol q"),
        ("(assert (and (! p :named n) q)) (assert n)", '(error "no")', "unknown symbol n"),
        ("(pop 1)", "", "below"),
        ("(assert p", "", "script line 2 column 1: a parenthesis"),
        (f"{BOTH} {ASK}", REFUTED[:-3], "output line 2 column 1: a parenthesis"),
        (f"{BOTH} {ASK}", REFUTED + ")", "output line 3 column 1: a parenthesis"),
        (f"{BOTH} {ASK}", REFUTED + "|", "quote"),
    ],
)
def test_unreadable(script, responses, cause):
    report = check(START + script, responses)
    assert report.verdict == "unreadable"
    assert cause in report.reason


def test_the_solvers_responses_to_other_commands():
    script = """(set-option :print-success true) (set-logic QF_LRA) (set-option :odd 1)
    (declare-const x Real) (assert (! (> x 1) :named big)) (get-model) (get-info :name) (push 1)
    (assert (< x y)) (assert (< x 0)) (check-sat) (get-model) (get-unsat-core) (pop 1) (pop 1)
    (check-sat-assuming (y)) (check-sat-assuming (big)) (get-value (x)) (get-assignment) (get-model)
    (echo "a ; (""b") (get-assertions) (get-option :odd) (reset) (check-sat) (get-model) (exit)"""
    for flag in (False, True):
        report = check(script, output(script, model=flag))
        assert (report.reason, report.answers, report.checked_answers) == ("", 3, 2)


def test_nothing_recurses():
    depth = 20_000
    deep = "(not " * depth + "p" + ")" * depth
    script = f"{START} (define-fun d ((p Bool)) Bool {deep}) (assert (d p)) (assert {deep})"
    assert verdict(f"{script} (check-sat)", SATISFIED) == "valid"
    lemmas = "".join(f"(let-proof ((c{i + 1} c{i})) " for i in range(depth))
    chain = "(res p (assume p) " * depth + f"c{depth}" + ")" * depth
    proof = f"(let-proof ((c0 {PROOF}) (e (expand (d true)))) {lemmas} {chain} {')' * depth})"
    assert verdict(f"{script} {BOTH} {ASK}", f"unsat {proof}") == "valid"


def run(*arguments, stdin=b""):
    command = [sys.executable, "-m", "smtbfm.checker", *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, env=ENVIRONMENT, timeout=60)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def test_the_command(tmp_path):
    script, proof = tmp_path / "script.gz", tmp_path / "proof"
    script.write_bytes(gzip.compress(ARITHMETIC[0].encode()))
    proof.write_text(ARITHMETIC[1], "utf-16")
    assert run(script, proof) == (0, "valid\n", "")
    wrong = ARITHMETIC[1].replace("2 S", "3 S").encode()
    step = "output line 13 column 3: farkas: it needs a sum in which the unknowns cancel"
    assert run(script, "-", stdin=wrong) == (1, f"invalid: {step}\n", "")
    for arguments in [(script, "-"), (script, tmp_path / "missing"), (script,), (tmp_path, proof)]:
        status, stdout, stderr = run(*arguments, stdin=b"unsat (")
        assert (status, stdout, stderr.count("\n")) == (2, "", 1)


def test_the_command_counts_the_answers_that_it_could_not_check(tmp_path):
    (tmp_path / "script").write_text(f"{START} (check-sat) {BOTH} {ASK}")
    note = "smtbfm-check: 1 of 2 answers had no proof or model\n"
    assert run(tmp_path / "script", "-", stdin=f"sat {REFUTED}".encode()) == (0, "valid\n", note)

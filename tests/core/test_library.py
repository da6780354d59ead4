"""Files of the SMT-LIB library, read in place. A larger SMTBFM_SCALE takes in larger ones."""

import csv
import lzma
import re

import pytest
import z3

from .harness import SCALE, Dialogue

SECONDS = 10


def library(inputs, max_bytes):
    with open(inputs / "benchmarks/index.tsv") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    for row in rows:
        is_quick = not row["yices_s"].startswith(">") and float(row["yices_s"]) < 0.1
        if int(row["bytes"]) < max_bytes * SCALE and (is_quick or SCALE > 1):
            with lzma.open(inputs / "benchmarks" / row["path"], "rt") as script:
                yield row["path"], row["status"], script.read()


def test_quick_files_get_their_known_answers(inputs):
    answers = {
        path: (Dialogue(timeout=SECONDS).send(script), status)
        for path, status, script in library(inputs, 400_000)
    }
    assert len(answers) > 100
    allowed = {"unknown"} if SCALE > 1 else set()
    assert not {path for path, (ours, known) in answers.items() if ours not in {known} | allowed}


@pytest.mark.parametrize("name", ["uf", "integers"])
def test_no_file_of_another_theory_gets_an_error_or_a_wrong_answer(inputs, name):
    with open(inputs / "sets" / name / "index.tsv") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    answered = 0
    for row in rows:
        with lzma.open(inputs / "sets" / name / row["path"], "rt") as script:
            responses = Dialogue(timeout=0.5 * SCALE).send(script.read())
        answer = responses.replace("unsupported", "").split()[0]
        allowed = ("sat", "unsat") if row["status"] == "unknown" else (row["status"],)
        assert answer in (*allowed, "unknown"), row["path"]
        answered += answer != "unknown"
    assert answered > len(rows) / 4


def top_level_conjuncts(script):
    conjuncts, waiting = {}, list(z3.parse_smt2_string(script))
    while waiting:
        formula = waiting.pop()
        if z3.is_and(formula):
            waiting += formula.children()
        else:
            conjuncts[formula.get_id()] = formula
    return list(conjuncts.values())


def test_z3_confirms_the_core_over_labelled_conjuncts(inputs, record_property):
    verdicts = []
    for path, status, script in library(inputs, 30_000):
        if status == "unsat":
            conjuncts = top_level_conjuncts(script)
            dialogue = Dialogue(timeout=SECONDS)
            labelled = "".join(re.findall(r"^\(declare-.*\n", script, re.MULTILINE))
            for number, conjunct in enumerate(conjuncts):
                labelled += f"(assert (! {conjunct.sexpr()} :named c!{number}))"
            answer = dialogue.check(labelled)
            assert answer in ("unsat", "unknown"), path
            if answer == "unsat":
                oracle = z3.SolverFor("QF_LRA")
                oracle.set(timeout=1000 * SECONDS)
                core = re.findall(r"c!(\d+)", dialogue.send("(get-unsat-core)"))
                oracle.add([conjuncts[int(number)] for number in core])
                answer = f"z3: {oracle.check()}"
                assert answer != "z3: sat", path
            verdicts.append(answer)
            record_property(path, answer)
    assert verdicts.count("z3: unsat") > 30

"""pySMT's own tests, as its wheel ships them, with smtbfm as the only solver."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pysmt

from tests.frontend.dialogue import ROOT

from .processes import environment

SUITE = Path(pysmt.__file__).parent / "test"
NEED_FILES_THAT_ARE_NOT_SHIPPED = [
    *(f"test_parser_{name}" for name in ("lra", "qf_", "type_error")),
    *("test_vmt", "test_fuzzed", "test_griggio", "test_smtlib_cnf", "test_parser_omt"),
]
DO_NOT_APPLY = [
    "test_unknownresult",  # expects any solver that it does not know to solve x * x = 2
    "test_can_diverge_for_unbounded_cases",  # lists the optimisers that cannot, by name
    "test_imports",  # takes long, and uses no solver
]


def run_tests(path, left_out, folder):
    """The report's test cases. None of them may fail."""
    report = folder / "report.xml"
    selection = " and ".join(f"not {name}" for name in left_out)
    flags = ["-q", "-pno:cacheprovider", f"--junitxml={report}", "-k", selection]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *flags, *path],
        capture_output=True,
        text=True,
        cwd=folder,
        env=environment(PYSMT_SOLVER="none", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1"),
    )
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr
    return list(ElementTree.parse(report).iter("testcase"))


def documented():
    """The counts in the row of this release of pySMT."""
    release = ".".join(map(str, pysmt.VERSION[:3]))
    row = re.search(rf"^\| {release}\S* (.*)", (ROOT / "docs/pysmt.md").read_text("utf-8"), re.M)
    return list(map(int, re.findall(r"\d+", row[1])))


def test_the_native_route(tmp_path):
    left_out = NEED_FILES_THAT_ARE_NOT_SHIPPED + DO_NOT_APPLY
    needs_files_to_load = SUITE / "smtlib" / "test_omt_lib_solver.py"
    flags = ["-ptests.api.pysmt_plugin", f"--ignore={needs_files_to_load}"]
    cases = run_tests([*flags, "--pyargs", "pysmt.test"], left_out, tmp_path)
    skips = [skip.get("message") for case in cases for skip in case.iter("skipped")]
    assert not [
        reason for reason in skips if re.search(r"\b(QF_(UF)?(BOOL|[RI]DL|LI?R?A)|LRA)\b", reason)
    ]
    # A test that loops over the solvers also passes when there are none, so count the checks.
    passed = [case for case in cases if case.find("skipped") is None]
    checking = [case for case in passed if case.find(".//property").get("value") != "0"]
    assert len(passed) >= documented()[0] and len(checking) >= documented()[1]


def test_the_generic_route(tmp_path, commands_on_path):
    """This module of pySMT's runs the scripts `bin/*.solver.sh` that lie beside it."""
    module = shutil.copy(SUITE / "smtlib" / "test_generic_wrapper.py", tmp_path)
    wrapper = commands_on_path / "smtbfm.engine.solver.sh"
    wrapper.write_text(f'#!/bin/sh\nexec "{commands_on_path}/smtbfm" --pysmt\n')
    wrapper.chmod(0o755)
    cases = run_tests([module], ["test_examples"], tmp_path)  # it sends bit-vectors
    assert not [case for case in cases if case.find("skipped") is not None]
    assert len(cases) >= documented()[2]

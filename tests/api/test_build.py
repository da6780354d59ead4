"""What an installation says when it cannot work. `make try-installs` tries the ones that can."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.frontend.dialogue import ROOT

from .processes import environment


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
def test_a_build_without_a_compiler_says_so(tmp_path, compiler):
    shutil.copytree(ROOT / "smtbfm", tmp_path / "smtbfm", ignore=shutil.ignore_patterns("*.so"))
    for name in "setup.cfg", "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, tmp_path)
    # As under pip, the package is not on the import path.
    done = subprocess.run(
        [sys.executable, "-I", "-c", "from setuptools import setup; setup()", "build_ext"],
        cwd=tmp_path,
        env=environment(CC=compiler),
        capture_output=True,
        text=True,
    )
    assert done.returncode != 0
    assert f"error: smtbfm needs a C compiler to install, and `{compiler}`" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("module", ["raise ImportError", "from gmpy2.gmpy2 import __file__"])
def test_a_python_sat_without_our_cadical_gets_one_line_with_the_range(tmp_path, module):
    (tmp_path / "pysolvers.py").write_text(module)
    script = ROOT / "smtlib-benchmarks" / "jobshop" / "3x3-tight.smt2"
    command = [sys.executable, "-m", "smtbfm", script]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
    [line] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert re.search(r"python-sat[<>=]\S+", (ROOT / "setup.cfg").read_text())[0] in line

"""What an installation says when it cannot work. `make try-installs` tries the ones that can."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.frontend.dialogue import ROOT

from .processes import environment

SETUP = "from setuptools import setup; setup()"


@pytest.fixture
def project(tmp_path):
    built = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "smtbfm", tmp_path / "smtbfm", ignore=built)
    for name in "setup.cfg", "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, tmp_path)
    return tmp_path


def fail_to_build(project, **variables):
    # As under pip, the package is not on the import path.
    done = subprocess.run(
        [sys.executable, "-I", "-c", SETUP, "build_ext"],
        cwd=project,
        env=environment(**variables),
        capture_output=True,
        text=True,
    )
    assert done.returncode != 0
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
def test_a_build_without_a_compiler_says_so(project, compiler):
    errors = fail_to_build(project, CC=compiler)
    assert f"error: smtbfm needs a C compiler to install, and `{compiler}`" in errors


def test_a_build_without_a_cpp_compiler_says_so(project):
    errors = fail_to_build(project, CXX="no-such-compiler")
    assert "error: smtbfm needs a C++ compiler to install, and `no-such-compiler`" in errors


@pytest.mark.parametrize("folder", ["plain", "with space"])
def test_the_command_is_an_entry_point_only_where_a_script_could_not_start(project, folder):
    program = f"import sys; sys.executable = '/opt/{folder}/bin/python'; {SETUP}"
    subprocess.run([sys.executable, "-I", "-c", program, "-q", "egg_info"], cwd=project, check=True)
    entry_points = (project / "smtbfm.egg-info" / "entry_points.txt").read_text()
    assert ("smtbfm = smtbfm.cli:main" in entry_points) == (" " in folder)
    assert "smtbfm-check = " in entry_points


@pytest.mark.parametrize("module", ["raise ImportError", "from gmpy2.gmpy2 import __file__"])
def test_a_python_sat_without_our_cadical_gets_one_line_with_the_range(tmp_path, module):
    (tmp_path / "pysolvers.py").write_text(module)
    script = ROOT / "smtlib-benchmarks" / "jobshop" / "3x3-tight.smt2"
    command = [sys.executable, "-m", "smtbfm", script]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
    [line] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert re.search(r"python-sat[<>=]\S+", (ROOT / "setup.cfg").read_text())[0] in line

"""Carries the grammar into the package, with the tables that Lark compiles from it."""

import os
import subprocess
import sys
from pathlib import Path

from setuptools.command.build_py import build_py

GRAMMAR = "grammar/smtlib.lark"
# The package is not on the build's own import path, so a child in the source folder does this.
COMPILE = "import sys; from smtbfm.syntax.tables import load; load(*sys.argv[1:])"


class BuildWithGrammar(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        folder = Path("smtbfm", "syntax")
        if not self.editable_mode:
            folder = self.build_lib / folder
            self.copy_file(GRAMMAR, str(folder))
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join([os.curdir, *sys.path])}
        subprocess.run(
            [sys.executable, "-c", COMPILE, GRAMMAR, folder], check=True, env=environment
        )

    def get_source_files(self) -> list[str]:
        return [*super().get_source_files(), GRAMMAR]

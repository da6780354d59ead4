"""Chooses how the `smtbfm` command is installed.

It is a plain script, because the one that older releases of pip make for an entry point imports
`re`, which takes as long as loading all of smtbfm. But pip gives a plain script a bare `#!` line,
which cannot hold every path. So there, and in a wheel for other machines, it is an entry point.
"""

import os
import sys

from setuptools.command.egg_info import egg_info

LONGEST_PATH = 120


def fits_first_line(python: str) -> bool:
    return len(os.fsencode(python)) <= LONGEST_PATH and python.split() == [python]


class ChooseLauncher(egg_info):  # type: ignore[misc]
    def finalize_options(self) -> None:
        project = self.distribution
        if project.scripts and (
            os.getenv("SMTBFM_PORTABLE") or not fits_first_line(sys.executable)
        ):
            project.scripts = []
            project.entry_points["console_scripts"].append("smtbfm = smtbfm.cli:main")
        super().finalize_options()

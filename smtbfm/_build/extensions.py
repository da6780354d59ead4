"""Compiles every `.pyx` file, and every `.py` file whose first line is a `# cython:` directive."""

import os
import shlex
import subprocess
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Distribution, Extension
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext
from setuptools.errors import PlatformError

# A `.py` module spends its time in Python's library, so -O2 would only slow the build. These few
# have inner loops of their own.
HOT = ("encode/encoder.py", "terms/model.py", "terms/term.py")
# Cython marks with this macro the long functions that run once, on import.
RUNS_ONCE = ("CYTHON_SMALL_CODE", '__attribute__((cold, optimize("O0")))')
FLAGS = os.environ.get("SMTBFM_CFLAGS", "-g0 -fno-plt -w").split()
HEADER = "smtbfm/_build/strings.h"
DIRECTIVES = {"language_level": 3, "auto_pickle": False, "binding": False}
COMPILERS = [("C", "CC", "stdlib.h", "gcc"), ("C++", "CXX", "exception", "g++")]


def is_compiled(source: Path) -> bool:
    if source.suffix == ".py":
        return source.read_bytes().startswith(b"# cython:")
    return source.suffix == ".pyx"


def optimisation(source: Path) -> str:
    return "-O2" if source.suffix == ".pyx" or any(map(source.match, HOT)) else "-O1"


def require_compilers() -> None:
    """Stop a build that cannot succeed, before its slow part and with the cause in plain words."""
    for language, variable, header, usual in COMPILERS:
        compiler = os.environ.get(variable) or sysconfig.get_config_var(variable) or usual
        if not compiles(compiler, language, header):
            raise PlatformError(
                f"smtbfm needs a {language} compiler to install, and `{compiler}` is missing or "
                f"does not work. Install {usual} or clang (on Debian or Ubuntu, build-essential), "
                f"or name one in {variable}."
            )
        if language == "C" and not compiles(compiler, language, "Python.h"):
            raise PlatformError(
                "smtbfm needs Python's C headers to install, and Python.h is missing. "
                "On Debian or Ubuntu, install python3-dev."
            )


def compiles(compiler: str, language: str, header: str) -> bool:
    flags = shlex.split(f"{os.environ.get('CPPFLAGS', '')} {os.environ.get('CFLAGS', '')}")
    flags += ["-I", sysconfig.get_path("include"), "-E", "-x", language.lower(), "-"]
    source = f"#include <{header}>\n".encode()
    try:
        done = subprocess.run([*shlex.split(compiler), *flags], input=source, capture_output=True)
    except OSError:
        return False
    return done.returncode == 0


class DeclaresExtensions:
    """setup.cfg cannot list extension modules, so each command that asks for them finds them."""

    distribution: Distribution

    def finalize_options(self) -> None:
        self.distribution.ext_modules = self.distribution.ext_modules or [
            Extension(
                ".".join(source.with_suffix("").parts),
                [str(source)],
                depends=[HEADER],
                define_macros=[RUNS_ONCE],
                extra_compile_args=[optimisation(source), *FLAGS, "-include", HEADER],
            )
            for source in sorted(Path("smtbfm").rglob("*.py*"))
            if is_compiled(source)
        ]
        super().finalize_options()  # type: ignore[misc]


class Build(DeclaresExtensions, build):  # type: ignore[misc]
    pass


class BuildWheel(DeclaresExtensions, bdist_wheel):  # type: ignore[misc]
    pass


class BuildExtensions(DeclaresExtensions, build_ext):  # type: ignore[misc]
    def run(self) -> None:
        require_compilers()
        self.parallel = os.cpu_count()
        if self.editable_mode:  # pip's folders are temporary; in these, `make` finds the work done
            self.build_lib, self.build_temp = "build/in-place", "build/in-place"
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            nthreads=self.parallel,
            quiet=True,
        )
        for extension, result in zip(self.extensions, translated, strict=True):
            extension.sources, extension.depends = result.sources, result.depends
        # The largest go first, so that no core is left with a long job at the end.
        self.extensions.sort(key=lambda extension: -os.path.getsize(extension.sources[0]))
        super().run()
        if self.inplace:
            self.remove_leftovers()
        self.run_command("build_bundle")

    def remove_leftovers(self) -> None:
        """The library of a module that is no longer compiled would hide its source."""
        wanted = {Path(self.get_ext_filename(extension.name)) for extension in self.extensions}
        for library in Path("smtbfm").rglob("*" + sysconfig.get_config_var("EXT_SUFFIX")):
            if library not in wanted:
                library.unlink()

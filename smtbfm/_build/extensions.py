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

FLAGS = os.environ.get("SMTBFM_CFLAGS", "-O2 -g0 -fno-plt").split()
HEADER = "smtbfm/_build/strings.h"
DIRECTIVES = {"language_level": 3, "auto_pickle": False, "binding": False}


def is_compiled(source: Path) -> bool:
    if source.suffix == ".py":
        return source.read_bytes().startswith(b"# cython:")
    return source.suffix == ".pyx"


def require_compiler() -> None:
    """Stop a build that cannot succeed, before its slow part and with the cause in plain words."""
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc"
    if not compiles(compiler, "stdlib.h"):
        raise PlatformError(
            f"smtbfm needs a C compiler to install, and `{compiler}` is missing or does not work. "
            "Install gcc or clang (on Debian or Ubuntu, build-essential), or name one in CC."
        )
    if not compiles(compiler, "Python.h"):
        raise PlatformError(
            "smtbfm needs Python's C headers to install, and Python.h is missing. "
            "On Debian or Ubuntu, install python3-dev."
        )


def compiles(compiler: str, header: str) -> bool:
    flags = shlex.split(f"{os.environ.get('CPPFLAGS', '')} {os.environ.get('CFLAGS', '')}")
    flags += ["-I", sysconfig.get_path("include"), "-fsyntax-only", "-x", "c", "-"]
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
                extra_compile_args=[*FLAGS, "-include", HEADER],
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
        require_compiler()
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
        super().run()

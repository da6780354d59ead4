"""Compiles every `.pyx` file, and every `.py` file whose first line is a `# cython:` directive."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Command, Extension
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

from .compiler import require_compiler

FLAGS = os.environ.get("SMTBFM_CFLAGS", "-O2 -g0").split()
DIRECTIVES = {"language_level": 3, "auto_pickle": False, "binding": False}


def is_compiled(source: Path) -> bool:
    if source.suffix == ".py":
        return source.read_bytes().startswith(b"# cython:")
    return source.suffix == ".pyx"


class DeclaresExtensions(Command):  # type: ignore[misc]
    """setup.cfg cannot list extension modules, so each command that asks for them finds them."""

    def finalize_options(self) -> None:
        self.distribution.ext_modules = self.distribution.ext_modules or [
            Extension(
                ".".join(source.with_suffix("").parts),
                [str(source)],
                include_dirs=[str(source.parent)],
                extra_compile_args=FLAGS,
            )
            for source in sorted(Path("smtbfm").rglob("*.py*"))
            if is_compiled(source)
        ]
        super().finalize_options()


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

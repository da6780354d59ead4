"""Stops a build that cannot succeed, before the slow part and with the cause in plain words."""

import os
import shlex
import subprocess
import sysconfig

from setuptools.errors import PlatformError


def require_compiler() -> None:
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

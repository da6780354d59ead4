"""Writes the two files from which `cli/bundle.py` loads the modules that every run needs."""

import __future__

import ast
import marshal
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType

from setuptools import Command

ROOTS = ["smtbfm.cli.command", "smtbfm.engine.pipeline"]
STEM = f"smtbfm/cli/main-path.{sys.implementation.cache_tag}"
# An import that is not indented always runs. `ast` could not read Cython's files.
IMPORT = re.compile(r"^from (?:cython\.cimports\.)?(smtbfm[\w.]*) c?import \(?([\w, ]*)", re.M)


def files_of(module: str) -> list[Path]:
    stem = module.replace(".", "/")
    paths = (Path(stem + end) for end in ("/__init__.py", ".py", ".pyx", ".pxd", ".pxi"))
    return [path for path in paths if path.is_file()]


def in_order_of_import(modules: list[str], seen: set[str]) -> Iterator[tuple[str, Path]]:
    """Each module with its source, after its package and all that it imports."""
    for module in modules:
        if module in seen or not (files := files_of(module)):
            continue
        seen.add(module)
        needed = [module.rpartition(".")[0] or module]
        for source, names in IMPORT.findall("".join(file.read_text("utf-8") for file in files)):
            needed += [source, *(f"{source}.{name}" for name in re.findall(r"\w+", names))]
        yield from in_order_of_import(needed, seen)
        if files[0].suffix in (".py", ".pyx"):
            yield module, files[0]


def bytecode(file: Path) -> CodeType:
    """Without what only takes time to load: docstrings, and the import of `__future__`."""
    tree = ast.parse(file.read_bytes())
    tree.body = [node for node in tree.body if getattr(node, "module", "") != "__future__"]
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
            node
        ):
            node.body[0] = ast.copy_location(ast.Pass(), node.body[0])
    return compile(tree, str(file), "exec", __future__.annotations.compiler_flag, optimize=0)


class BuildBundle(Command):  # type: ignore[misc]
    """Runs after `build_ext`, and links the objects that it made a second time."""

    def initialize_options(self) -> None:
        pass

    def finalize_options(self) -> None:
        pass

    def run(self) -> None:
        build = self.get_finalized_command("build_ext")
        sources = {extension.name: extension.sources for extension in build.extensions}
        entries, linked = [], {}
        for module, file in in_order_of_import(ROOTS, set()):
            code, last_name = None, module.rpartition(".")[2]
            if module not in sources:
                code = bytecode(file)
            elif last_name in linked:
                continue  # a module's entry point has only that name, so it would clash
            else:
                linked[last_name], file = sources[module][0], Path(build.get_ext_filename(module))
            # Only a checkout is edited, and installing does not keep the times of files.
            modified = file.stat().st_mtime_ns if build.inplace else 0
            entries.append((module, str(file.relative_to("smtbfm")), modified, code))

        stem = os.path.join("" if build.inplace else build.build_lib, STEM)
        objects = build.compiler.object_filenames([*linked.values()], output_dir=build.build_temp)
        Path(f"{stem}.code").unlink(missing_ok=True)  # so it never describes another library
        build.compiler.link_shared_object(objects, f"{stem}.so", target_lang="c++")
        Path(f"{stem}.code").write_bytes(marshal.dumps(entries))

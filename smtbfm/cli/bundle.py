"""Loads the modules that every run needs from two files, rather than finding each of ninety.

The build writes both (`_build/bundle.py`): one library with all the compiled modules, and one list
with the bytecode of the others. They are only a cache. A module that they lack, or whose own file
has changed since, is imported as usual.
"""

import _imp
import marshal
import os
import sys
from _frozen_importlib import ModuleSpec  # `importlib.machinery` would import `warnings`

PACKAGE = os.path.dirname(os.path.dirname(__file__))
STEM = f"{PACKAGE}/cli/main-path.{sys.implementation.cache_tag}"


def preload(stem: str = STEM) -> None:
    try:
        with open(f"{stem}.code", "rb", buffering=0) as file:
            modules = marshal.loads(file.read())
        for name, own_file, modified, code in modules:
            path = f"{PACKAGE}/{own_file}"
            if name in sys.modules or (modified and os.stat(path).st_mtime_ns != modified):
                continue
            parent, _, child = name.rpartition(".")
            if parent not in sys.modules:
                __import__(parent)
            spec = ModuleSpec(name, None, origin=path if code else f"{stem}.so")
            module = type(sys)(name) if code else _imp.create_dynamic(spec)
            module.__spec__, module.__file__ = spec, path
            if own_file.endswith("__init__.py"):
                module.__path__ = spec.submodule_search_locations = [os.path.dirname(path)]
            sys.modules[name] = module
            try:
                exec(code, vars(module)) if code else _imp.exec_dynamic(module)
            except BaseException:
                del sys.modules[name]
                raise
            setattr(sys.modules[parent], child, module)
    except (OSError, EOFError, ValueError, ImportError):
        pass  # if it is more than a bad cache, the usual import will say so when it is needed

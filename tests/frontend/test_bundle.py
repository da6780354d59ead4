"""The bundle is a cache of the modules that every run needs: whole, and never out of date."""

import marshal
import os

import pytest

from smtbfm.cli import bundle
from tests.api.processes import run_python

SCRIPT = "(declare-const x Real) (declare-const y Real) (assert (or (< 0 x y) (> x 5))) (check-sat)"


@pytest.mark.parametrize(("age", "expected"), [(0, "bundled"), (1, "own file")])
def test_a_module_that_has_changed_is_imported_from_its_own_file(tmp_path, age, expected):
    modified = os.stat(f"{bundle.PACKAGE}/terms/sort.py").st_mtime_ns - age
    code = compile("ORIGIN = 'bundled'", "sort.py", "exec")
    entry = ("smtbfm.terms.sort", "terms/sort.py", modified, code)
    (tmp_path / "stem.code").write_bytes(marshal.dumps([entry]))
    assert origin_after_preload(tmp_path) == expected


@pytest.mark.parametrize("content", [None, b"", b"\xff"])
def test_a_missing_or_broken_bundle_is_passed_over(tmp_path, content):
    if content is not None:
        (tmp_path / "stem.code").write_bytes(content)
    assert origin_after_preload(tmp_path) == "own file"


def origin_after_preload(folder):
    program = f"""
        from smtbfm.cli.bundle import preload
        preload({str(folder / "stem")!r})
        from smtbfm.terms import sort
        print(getattr(sort, "ORIGIN", "own file"), end="")
    """
    return run_python(program)


@pytest.mark.skipif(not os.path.exists(f"{bundle.STEM}.code"), reason="`make build` writes it")
def test_a_plain_script_needs_no_module_beside_the_bundle(tmp_path):
    path = tmp_path / "plain.smt2"
    path.write_text(SCRIPT)
    program = f"""
        import os, sys
        from smtbfm.cli import main
        modules = sys.modules.items()
        os._exit = lambda status: print(*sorted(
            name for name, module in modules if "smtbfm" in name and module.__spec__.loader
        ))
        sys.argv[1:] = [{str(path)!r}]
        main()
    """
    assert run_python(program).split() == ["sat", "smtbfm", "smtbfm.cli", "smtbfm.cli.bundle"]

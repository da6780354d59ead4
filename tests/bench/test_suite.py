"""The forms in which benchmarks come."""

import bz2
import gzip
import io
import lzma
import random
import tarfile

import pytest
import zstandard

from smtbfm.bench.suite import family_of

from .helpers import SAT, UNLABELLED, UNSAT, read_lines, says, write_files


@pytest.fixture
def run(bench, tmp_path):
    """Race a solver that always says sat. Return what was printed, and the outcome by file."""

    def call(*paths):
        out = tmp_path / "out.jsonl"
        printed = bench("run", *paths, f"--solver=s={says('sat')}", "--out", out)
        results = read_lines(out) if out.exists() else []
        outcomes = {r["file"].removeprefix(f"{tmp_path}/"): r["outcome"] for r in results}
        assert len(outcomes) == len(results)
        return printed, outcomes

    return call


def archive_of(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as tar:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            tar.addfile(member, io.BytesIO(text.encode()))
    plain = packed.getvalue()
    return zstandard.compress(plain[:700]) + zstandard.compress(plain[700:])  # two frames


def test_a_folder_of_compressed_files(run, tmp_path):
    packers = {"xz": lzma, "gz": gzip, "bz2": bz2, "zst": zstandard}
    files = {f"s/a.smt2.{end}": module.compress(SAT.encode()) for end, module in packers.items()}
    write_files(tmp_path, {**files, "s/README.md": "not a script"})
    assert run(tmp_path / "s")[1] == dict.fromkeys(files, "correct")


def test_an_archive_is_read_in_place(run, tmp_path):
    members = {"./QF_LRA/f/a.smt2": SAT, "../b.smt2": UNSAT, "LICENSE": "text"}
    write_files(tmp_path, {"s/all.tar.zst": archive_of(members)})
    assert run(tmp_path / "s/all.tar.zst")[1] == {
        "s/all.tar.zst/QF_LRA/f/a.smt2": "correct",
        "s/all.tar.zst/../b.smt2": "wrong",
    }
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["all.tar.zst", "out.jsonl", "s"]


def test_an_archive_that_is_cut_short_is_refused(run, tmp_path):
    rng = random.Random(0)
    whole = archive_of({f"{i}.smt2": f"{SAT};{rng.randbytes(9000).hex()}" for i in range(30)})
    write_files(tmp_path, {"cut.tar.zst": whole[: len(whole) * 2 // 3]})
    printed, outcomes = run(tmp_path / "cut.tar.zst")
    assert (printed.status, outcomes) == (2, {})
    assert "cut.tar.zst: damaged archive" in printed.err


def test_a_list_names_files_and_each_runs_once(run, tmp_path):
    files = {"s/a b.smt2": SAT, "s/c.smt2": SAT, "s/list.txt": "# chosen\na b.smt2\n\n"}
    write_files(tmp_path, files)
    assert run(tmp_path / "s/list.txt", tmp_path / "s/../s/a b.smt2")[1] == {
        "s/a b.smt2": "correct"
    }


def test_an_index_above_the_files_gives_their_answers(run, tmp_path):
    index = "status\tpath\nunsat\tf/a.smt2\nunknown\tf/b.smt2\n"
    files = {"f/a.smt2": UNLABELLED, "f/b.smt2": SAT, "f/c.smt2": UNLABELLED, "index.tsv": index}
    assert run(write_files(tmp_path, files) / "f")[1] == {
        "f/a.smt2": "wrong",
        "f/b.smt2": "correct",
        "f/c.smt2": "unchecked",
    }


def test_a_damaged_file_is_named_and_the_others_still_run(run, tmp_path):
    printed, outcomes = run(write_files(tmp_path, {"a.smt2.xz": "not xz", "b.smt2": SAT}))
    assert (printed.status, outcomes) == (2, {"b.smt2": "correct"})
    assert "a.smt2.xz: cannot be unpacked" in printed.err


@pytest.mark.parametrize(
    ("files", "path", "message"),
    [
        ({}, "gone", "gone: no such file or folder"),
        ({"s/notes.txt": ""}, "s", "s: holds no .smt2 file"),
        ({"list": "\ngone.smt2"}, "list", "list: line 2: no such file: gone.smt2"),
        ({"list": b"\0\xff"}, "list", "list: line 1: no such file: \\x00\\udcff"),
        ({"a.smt2": SAT, "index.tsv": "path\tstatus\na.smt2\tyes"}, ".", "line 2: yes is not a"),
        ({"a.smt2": SAT, "index.tsv": "path\tstatus\na.smt2\tsat,sat"}, ".", "but 2 answers"),
    ],
)
def test_a_bad_path_is_named(run, tmp_path, files, path, message):
    printed, _ = run(write_files(tmp_path, files) / path)
    assert printed.status == 2
    assert message in printed.err


def test_a_family_is_the_folder_below_the_logic():
    assert family_of("/lib/QF_RDL/sal/deep/er/a.smt2") == "QF_RDL/sal"
    assert family_of("/lib/mine/a.smt2") == "mine"

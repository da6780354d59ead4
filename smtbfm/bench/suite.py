"""Finds the benchmarks under the paths that a user gives, and reads them."""

import bz2
import csv
import gzip
import io
import lzma
import os
import re
import tarfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import groupby
from pathlib import Path, PurePath
from typing import NamedTuple

import zstandard

from smtbfm.bench.errors import BenchError
from smtbfm.bench.smtlib.evaluation import UNEVALUABLE
from smtbfm.bench.smtlib.optima import read_optima

SCRIPT = re.compile(r"\.smt2(\.(xz|gz|bz2|zst))?$")
ARCHIVE = ".tar.zst"
LOGIC = re.compile(r"QF_[A-Z]+")
DAMAGE = (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error, zstandard.ZstdError)
LONGEST_WINDOW = 1 << 31  # the library's archives are packed with `zstd --long`


class Indexed(NamedTuple):
    """What an index.tsv expects of a file."""

    answers: tuple[str, ...] = ()
    optima: str = ""


class Benchmark(NamedTuple):
    file: str  # an absolute path; for a member of an archive, as if the archive were a folder
    archive: str = ""
    indexed: Indexed = Indexed()


def find_benchmarks(paths: Iterable[Path]) -> list[Benchmark]:
    """Each benchmark once. Those of one archive stand together, in the archive's order."""
    found: dict[str, Benchmark] = {}
    read_index.cache_clear()
    for path in paths:
        benchmarks = list(expand(path, may_be_list=True))
        if not benchmarks:
            raise BenchError(f"{path}: holds no .smt2 file")
        found.update((benchmark.file, benchmark) for benchmark in benchmarks)
    return list(found.values())


def expand(path: Path, may_be_list: bool) -> Iterator[Benchmark]:
    if not path.exists():
        raise BenchError(f"{path}: no such file or folder")
    if path.is_dir():
        for folder, subfolders, names in os.walk(path.resolve()):
            subfolders.sort()
            for name in sorted(names):
                if SCRIPT.search(name) or name.endswith(ARCHIVE):
                    yield from expand(Path(folder, name), may_be_list=False)
    elif path.name.endswith(ARCHIVE):
        archive = str(path.resolve())
        yield from (Benchmark(file, archive) for file, _ in members(archive))
    elif may_be_list and not SCRIPT.search(path.name):
        yield from expand_list(path)
    else:
        file = path.parent.resolve() / path.name
        yield Benchmark(str(file), indexed=indexed_answers(file))


def expand_list(path: Path) -> Iterator[Benchmark]:
    for number, line in enumerate(os.fsdecode(path.read_bytes()).splitlines(), start=1):
        if (name := line.strip()) and not name.startswith("#"):
            listed = next(filter(os.path.exists, (path.parent / name, Path(name))), None)
            if listed is None:
                raise BenchError(
                    f"{path}: line {number}: no such file: {name[:200]}"
                    " (a file not named .smt2 is read as a list of files)"
                )
            yield from expand(listed, may_be_list=False)


def indexed_answers(file: Path) -> Indexed:
    """What the nearest index.tsv above the file says of it."""
    for folder in file.parents:
        if (index := read_index(folder)) and (answers := index.get(file.relative_to(folder))):
            return answers
    return Indexed()


@cache
def read_index(folder: Path) -> dict[Path, Indexed]:
    path = folder / "index.tsv"
    if not path.is_file():
        return {}
    index = {}
    with path.open(encoding="utf-8-sig", errors="surrogateescape", newline="") as lines:
        rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
        for row in rows:
            if row.get("path") and (status := row.get("status") or row.get("verdicts")):
                try:
                    index[Path(row["path"])] = read_status(status.strip())
                except UNEVALUABLE:
                    place = f"{path}: line {rows.line_num}"
                    raise BenchError(f"{place}: {status} is not a status") from None
    return index


def read_status(status: str) -> Indexed:
    if status.startswith("("):
        return Indexed(("sat",), read_optima(f"(objectives {status})"))
    answers = tuple(status.split(","))
    if not set(answers) <= {"sat", "unsat", "unknown"}:
        raise ValueError(status)
    return Indexed(answers)


def family_of(file: str) -> str:
    """`logic/family` in the library's layout, and otherwise the name of the file's folder."""
    folders = PurePath(file).parent.parts
    for i in reversed(range(len(folders))):
        if LOGIC.fullmatch(folders[i]):
            return "/".join(folders[i : i + 2])
    return folders[-1]


def contents(benchmarks: Iterable[Benchmark]) -> Iterator[tuple[Benchmark, bytes]]:
    """The bytes of each benchmark as they are stored, in one pass over each archive."""
    for archive, group in groupby(benchmarks, key=lambda benchmark: benchmark.archive):
        if archive:
            wanted = {benchmark.file: benchmark for benchmark in group}
            yield from (
                (wanted.pop(file), read()) for file, read in members(archive) if file in wanted
            )
        else:
            yield from ((benchmark, Path(benchmark.file).read_bytes()) for benchmark in group)


def members(archive: str) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Each script's name, and a function that reads it until the next one is asked for."""

    def read() -> bytes:
        try:
            content = tar.extractfile(member)
            assert content, "a regular file has content"
            return content.read()
        except (*DAMAGE, tarfile.TarError) as error:
            raise BenchError(f"{archive}: damaged archive: {error}") from None

    with open(archive, "rb") as packed:
        try:
            with tarfile.open(fileobj=ZstdReader(packed), mode="r|") as tar:
                for member in tar:
                    if member.isfile() and SCRIPT.search(member.name):
                        yield f"{archive}/{member.name.removeprefix('./')}", read
        except (*DAMAGE, tarfile.TarError) as error:
            raise BenchError(f"{archive}: damaged archive: {error}") from None


class ZstdReader(io.RawIOBase):
    """Unpacks a stream. Unlike zstandard's own reader, it notices when the stream is cut short."""

    def __init__(self, packed: io.BufferedIOBase) -> None:
        self.packed = packed
        self.decompressor = zstandard.ZstdDecompressor(max_window_size=LONGEST_WINDOW)
        self.frame = self.decompressor.decompressobj()
        self.unpacked = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        while not (data := self.unpacked.read(size)):
            chunk = self.frame.unused_data or self.packed.read(1 << 12)
            if self.frame.eof:
                if not chunk:
                    break
                self.frame = self.decompressor.decompressobj()
            elif not chunk:
                raise EOFError("it is cut short")
            self.unpacked = io.BytesIO(self.frame.decompress(chunk))
        return data


UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
    ".zst": lambda stored: ZstdReader(io.BytesIO(stored)).readall(),
}


def script_text(file: str, stored: bytes) -> str:
    try:
        plain = UNPACKERS.get(PurePath(file).suffix, bytes)(stored)
    except DAMAGE as error:
        raise BenchError(f"{file}: cannot be unpacked: {error}") from None
    return plain.decode(errors="surrogateescape")

"""One line of the table of targets."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from smtbfm.bench.table import Table, figure


class Row(NamedTuple):
    what: str
    measured: str
    target: str
    is_met: bool
    failure: str = ""  # why there is no figure


class Unmeasured(Exception):
    """A run failed, so its time says nothing."""


def or_failure(what: str, rows: Iterable[Row]) -> Iterator[Row]:
    try:
        yield from rows
    except Unmeasured as reason:
        yield Row(what, "a run failed", "", is_met=False, failure=f"{what}: {reason}")


def ratio_row(what: str, ours: float, theirs: float, unit: str, most: float, of: str) -> Row:
    measured = f"{ours / theirs:.2f} ({figure(ours)} / {figure(theirs)} {unit})"
    return Row(what, measured, f"at most {most:g} times {of}", ours <= most * theirs)


def table_of(rows: Iterable[Row]) -> Table:
    cells = [[*row[:3], "yes" if row.is_met else "NO"] for row in rows]
    return Table("Targets", ["what", "measured", "target", "met"], cells, text_columns=4)

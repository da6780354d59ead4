"""A table of plain text, which each medium renders and escapes in its own way."""

from collections.abc import Sequence
from typing import NamedTuple

from smtbfm.bench.text import markdown_text


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1  # these come first; the rest hold figures, and align to the right

    def markdown(self) -> str:
        rule = ["---" if i < self.text_columns else "---:" for i in range(len(self.header))]
        header, *rows = (map(markdown_text, row) for row in [self.header, *self.rows])
        return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])

    def markdown_section(self) -> str:
        return f"### {markdown_text(self.title)}\n\n{self.markdown()}"


def figure(value: float) -> str:
    """Three significant digits, but never an exponent and never fewer than the whole part."""
    decimals = sum(abs(value) < limit for limit in (99.95, 9.995, 0.9995, 0.09995))
    return f"{value:,.{decimals}f}" if value else "0"

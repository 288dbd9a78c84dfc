"""What every report is made from."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from rubrika.language import Language

Tone = Literal["plain", "good", "doubtful", "bad"]

MAX_CELL = 32_000
"""Excel holds no more than 32,767 characters in a cell."""


class Column(NamedTuple):
    name: str
    width: int = 20
    """In characters."""
    printed: bool = True
    """Whether HTML shows it: paper has room for fewer columns than a spreadsheet."""


class Row(NamedTuple):
    cells: Sequence[str]
    tone: Tone = "plain"
    """Colours the first cell."""


class Table(NamedTuple):
    title: str
    summary: Sequence[tuple[str, str | int]]
    """Names and values, shown apart from the rows. CSV has no place for them."""
    columns: Sequence[Column]
    rows: Iterable[Row]
    language: Language


def fitted(text: str) -> str:
    """Cut, with a sign of it, to what a spreadsheet's cell can hold."""
    return text if len(text) <= MAX_CELL else text[:MAX_CELL] + "…"

"""A query and its answer, as they pass between processes."""

from dataclasses import dataclass
from typing import BinaryIO, Literal, NamedTuple

import pyoxigraph as ox

from rubrika.errors import OutputError, RubrikaError

SOLUTION_FORMATS = {
    "json": ox.QueryResultsFormat.JSON,
    "xml": ox.QueryResultsFormat.XML,
    "csv": ox.QueryResultsFormat.CSV,
    "tsv": ox.QueryResultsFormat.TSV,
}


class QueryStoppedError(RubrikaError):
    """A query was ended before it had an answer."""


class UnfitFormatError(OutputError):
    """None of the formats asked for can hold this kind of result."""


@dataclass(frozen=True)
class Query:
    text: str
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    """With either of these, they stand for the query's own `FROM` and `FROM NAMED`."""


class Formats(NamedTuple):
    """What to write a result in. Which of the two is needed shows only once the query is parsed."""

    solutions: str | None
    """For `SELECT` and `ASK`: one of `SOLUTION_FORMATS`."""
    graph: str | None
    """For `CONSTRUCT` and `DESCRIBE`: one of `RDF_FORMATS`."""


class Document(NamedTuple):
    """A whole result, in a temporary file that the receiver closes."""

    format: str
    file: BinaryIO
    size: int


class Cell(NamedTuple):
    value: str
    kind: Literal["uri", "literal", "bnode", "triple"]
    language: str | None = None
    datatype: str | None = None

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Table:
    """Any result as rows: `ASK` gives the one column `answer`, and a graph gives three."""

    columns: tuple[str, ...]
    rows: list[tuple[Cell | None, ...]]
    """`None` stands where a variable is unbound."""
    has_more: bool = False
    """There were more rows than were asked for."""
    is_graph: bool = False

    def as_dicts(self) -> list[dict[str, str | None]]:
        """The rows as plain text by column."""
        return [
            {
                name: cell.value if cell else None
                for name, cell in zip(self.columns, row, strict=True)
            }
            for row in self.rows
        ]

"""Counts of records and triples, kept up to date by every write: counting takes a whole pass."""

import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import cast

import pyoxigraph as ox

from rubrika.authority.matches import identifier_in
from rubrika.resources import query_text
from rubrika.skos.terms import PREFIXES, expand
from rubrika.skos.uris import Uris

_TYPE, _MATCH = ox.NamedNode(expand("rdf:type")), ox.NamedNode(expand("skos:exactMatch"))
_OF_KIND = "SELECT subject, object, count FROM tallies WHERE kind = ? AND count > 0 ORDER BY 1, 2"
_ADD = """
    INSERT INTO tallies VALUES (?, ?, ?, ?)
    ON CONFLICT (kind, subject, object) DO UPDATE SET count = count + excluded.count"""

Shelf = tuple[str, str, str]
"""A scheme, an entity type and a standing."""
_Key = tuple[str, str, str]
Counts = Counter[_Key]
_TRIPLES: _Key = ("triples", "", "")


class Tallies:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def triples(self) -> int:
        return sum(self._of("triples").values())

    def shelves(self) -> dict[Shelf, int]:
        """How many records there are on each."""
        return {
            (scheme, *kind.partition(" ")[::2]): count
            for (scheme, kind), count in self._of("shelf").items()
        }

    def classes(self) -> dict[str, int]:
        """The members of each class, by its IRI."""
        return {iri: count for (_, iri), count in self._of("class").items()}

    def matches(self) -> dict[tuple[str, str], int]:
        """By a scheme's name, and how the addresses begin with which its records are matched."""
        return self._of("match")

    def _of(self, kind: str) -> dict[tuple[str, str], int]:
        rows = self._db.execute(_OF_KIND, (kind,))
        return {row[:2]: row[2] for row in rows}


def count_graph(engine: ox.Store, uris: Uris) -> Counts:
    """What only a pass over a graph that has just been built can tell."""
    counts = Counter({_TRIPLES: len(engine)})
    sizes = engine.query(query_text("describe/class-sizes"), prefixes=PREFIXES)
    for row in cast(ox.QuerySolutions, sizes):
        counts["class", "", row["class"].value] = int(row["count"].value)
    counts.update(_match(quad, uris) for quad in engine.quads_for_pattern(None, _MATCH, None))
    return counts


def start(db: sqlite3.Connection, of_graph: Counts) -> None:
    """Fills the empty table at the end of a full build."""
    rows = db.execute("SELECT scheme, type, standing, count(*) FROM entities GROUP BY 1, 2, 3")
    _add(db, of_graph + Counter({_shelf(row[:3]): row[3] for row in rows}))


def count_records(db: sqlite3.Connection, gone: Iterable[Shelf], come: Iterable[Shelf]) -> None:
    counts = Counts(map(_shelf, come))
    counts.subtract(map(_shelf, gone))
    _add(db, counts)


def count_change(
    db: sqlite3.Connection,
    graph: Path,
    uris: Uris,
    removed: Collection[str],
    added: Collection[str],
) -> None:
    """Before a change is applied. It may remove what is not there, and add what is."""
    engine = ox.Store.read_only(str(graph))
    counts = Counts()
    for triples, is_held in ((removed, True), (added, False)):
        for quad in set(ox.parse("".join(triples), ox.RdfFormat.N_TRIPLES, lenient=True)):
            if (quad in engine) == is_held:
                counts.update(dict.fromkeys(_keys(quad, uris), -1 if is_held else 1))
    _add(db, counts)


def _keys(quad: ox.Quad, uris: Uris) -> Iterator[_Key]:
    yield _TRIPLES
    if quad.predicate == _TYPE:
        yield "class", "", _iri(quad.object)
    elif quad.predicate == _MATCH:
        yield _match(quad, uris)


def _shelf(shelf: Shelf) -> _Key:
    scheme, entity_type, standing = shelf
    return "shelf", scheme, f"{entity_type} {standing}"


def _match(quad: ox.Quad, uris: Uris) -> _Key:
    scheme, target = uris.path(_iri(quad.subject)).partition("/")[0], _iri(quad.object)
    if target.startswith(uris.of("")):
        return "match", scheme, uris.of(uris.path(target).partition("/")[0] + "/")
    identifier = identifier_in(target)
    return "match", scheme, identifier.space if identifier else target


def _iri(term: object) -> str:
    return cast(ox.NamedNode, term).value


def _add(db: sqlite3.Connection, counts: Counts) -> None:
    db.executemany(_ADD, [(*key, count) for key, count in counts.items()])

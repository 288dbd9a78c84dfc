"""Derives a whole generation from nothing: on a first import, a rebuild or a very large change.

Records are derived in helper processes while the graph loads in another, so every core has work.
The graph's last steps use one core, and the indexes of words and headings wait to use the other.
A small store is built in this process alone.
"""

import marshal
import sqlite3
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from rubrika.language import Text
from rubrika.processes import Pool, Worker
from rubrika.progress import Progress
from rubrika.store.derived import graph_writing, tallies
from rubrika.store.derived.derivation import Reading, derive
from rubrika.store.derived.generations import Draft
from rubrika.store.derived.indexes import tables, word_index
from rubrika.store.derived.indexes.link_table import LinkTable
from rubrika.store.derived.joint_facts import JointFacts
from rubrika.store.ledger.versions import from_row

BATCH_SIZE = 2000
_TRIPLES_PER_FILE = 50_000
_WORDS = ".words"

_LINKING = Text("Связывание записей", "Linking records")
_INDEXING = Text("Построение графа и указателей", "Building the graph and indexes")

Row = tuple[Any, ...]


class _Batch(NamedTuple):
    rows: list[Row]
    reading: Reading
    triples_file: Path


class _DerivedBatch(NamedTuple):
    """Rows as plain tuples, which cross between processes several times faster than named ones."""

    entities: list[Row]
    forms: list[Row]
    links: list[Row]
    triples_file: Path


def _derive_batch(batch: _Batch) -> _DerivedBatch:
    result = _DerivedBatch([], [], [], batch.triples_file)
    triples: list[bytes] = []
    words: list[word_index.Entry] = []
    for row in batch.rows:
        derived = derive(from_row(row), batch.reading)
        result.entities.append(tuple(derived.entity))
        result.forms.extend(map(tuple, derived.forms))
        result.links.extend(derived.links)
        words.extend(derived.words)
        triples.append("".join(derived.triples).encode())
    batch.triples_file.write_bytes(b"".join(triples))
    batch.triples_file.with_suffix(_WORDS).write_bytes(marshal.dumps(words))
    return result


class Build:
    """Feed it every record with `add`, then `finish`; always `close`."""

    def __init__(self, db: sqlite3.Connection, draft: Draft, reading: Reading) -> None:
        self._db = db
        self._draft = draft
        self._reading = reading
        self._rows: list[Row] = []
        self._files_named = 0
        self._pool = Pool(_derive_batch)
        self._loader: Worker | None = None
        self._unloaded: list[Path] = []
        self._count = partial(tallies.count_graph, uris=reading.uris)
        self._unindexed: list[Path] = []
        tables.start_anew(db)

    def add(self, row: Row) -> None:
        """Takes a record as a row of `versions.COLUMNS`."""
        self._rows.append(row)
        if len(self._rows) < BATCH_SIZE:
            return
        if self._loader is None:
            self._loader = Worker(graph_writing.loading_service)
            self._loader.send((self._draft.graph, self._count))
        for result in self._pool.submit(self._next_batch()):
            self._take(result)

    def finish(self, progress: Progress) -> None:
        last = _derive_batch(self._next_batch())
        for result in chain(self._pool.drain(), [last]):
            self._take(result)
        progress(_LINKING, 0, None)
        triples = self._joint_triples()
        while text := "".join(islice(triples, _TRIPLES_PER_FILE)):
            path = self._next_file()
            path.write_bytes(text.encode())
            self._load(path)
        if self._loader:
            self._loader.send(None)
        progress(_INDEXING, 0, None)
        tables.make_indexes(self._db, tables.READING_INDEXES)
        self._index_words()
        if self._loader:
            counts = self._loader.receive()
        else:
            counts = graph_writing.load(self._draft.graph, iter(self._unloaded), self._count)
        tallies.start(self._db, counts)

    def close(self) -> None:
        self._pool.close()
        if self._loader:
            self._loader.kill()

    def _next_file(self) -> Path:
        self._files_named += 1
        return self._draft.folder / f"{self._files_named}.nt"

    def _next_batch(self) -> _Batch:
        rows, self._rows = self._rows, []
        return _Batch(rows, self._reading, self._next_file())

    def _take(self, batch: _DerivedBatch) -> None:
        self._load(batch.triples_file)
        tables.insert(self._db, batch.entities, batch.forms, batch.links)
        self._unindexed.append(batch.triples_file.with_suffix(_WORDS))

    def _index_words(self) -> None:
        index = word_index.WordIndexWriter(self._draft.words)
        for path in self._unindexed:
            index.add(marshal.loads(path.read_bytes()))
            path.unlink()
        index.finish()

    def _load(self, path: Path) -> None:
        if self._loader:
            self._loader.send(path)
        else:
            self._unloaded.append(path)

    def _joint_triples(self) -> Iterator[str]:
        facts = JointFacts(self._db, self._reading.uris)
        tables.make_indexes(self._db, tables.RESOLVING_INDEXES)
        links = LinkTable(self._db)
        for edge in links.settle_evident():
            yield from facts.of_edge(*edge)
        for settled in links.settle():
            yield from facts.of_link(settled)
        tables.make_indexes(self._db, tables.LINK_INDEXES)
        yield from facts.of_tops()
        for group in facts.repeated_keys():
            yield from facts.of_key(group)
        yield from facts.of_schemes()

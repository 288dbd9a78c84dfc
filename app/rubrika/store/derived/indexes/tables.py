"""The ledger's derived tables: what they hold, and how rows get in and out.

They live in the ledger so that one commit moves them together with the records.
"""

import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any

from rubrika.store.derived.indexes.forms import id_range
from rubrika.store.ledger.database import run_script

_TABLES = """
DROP TABLE IF EXISTS entities;
DROP TABLE IF EXISTS forms;
DROP TABLE IF EXISTS links;
DROP TABLE IF EXISTS outcomes;
DROP TABLE IF EXISTS tallies;
CREATE TABLE tallies (
    kind TEXT, subject TEXT, object TEXT, count INTEGER, PRIMARY KEY (kind, subject, object)
);
CREATE TABLE entities (
    record INTEGER PRIMARY KEY, path TEXT, scheme TEXT, id TEXT, type TEXT, standing TEXT,
    key TEXT, system TEXT, bare_id TEXT, version INTEGER, wording INTEGER, parallels TEXT
);
CREATE TABLE forms (
    id INTEGER PRIMARY KEY, role INTEGER, key TEXT, type TEXT, scheme TEXT, tag TEXT, text TEXT,
    name TEXT, filing BLOB, respelled INTEGER
);
CREATE TABLE links (
    id INTEGER PRIMARY KEY, needs TEXT, relation TEXT, tag TEXT, type TEXT, text TEXT, key TEXT,
    target_id TEXT, system TEXT, scheme TEXT, wording INTEGER, other_key TEXT, local_id TEXT,
    tracing INTEGER
);
CREATE TABLE outcomes (
    link INTEGER PRIMARY KEY, relation TEXT, status TEXT, target INTEGER, candidates TEXT
)
"""

# Indexes are made after a bulk load: sorting once is several times faster than keeping them up.
RESOLVING_INDEXES = """
CREATE INDEX entities_by_id ON entities (bare_id);
CREATE INDEX forms_by_key ON forms (role, key, type, scheme)
"""
LINK_INDEXES = """
CREATE INDEX entities_by_system ON entities (scheme, system) WHERE system != '';
CREATE INDEX outcomes_by_target ON outcomes (target, relation) WHERE target IS NOT NULL
"""
READING_INDEXES = """
CREATE INDEX entities_by_scheme ON entities (scheme);
CREATE INDEX links_by_needs ON links (needs);
CREATE INDEX links_by_other_key ON links (other_key) WHERE other_key != '';
CREATE INDEX links_by_local_id ON links (local_id) WHERE local_id != '';
CREATE INDEX forms_by_name ON forms (name, role, type, scheme) WHERE name IS NOT NULL;
CREATE INDEX forms_by_shelf ON forms (type, scheme, role, key);
CREATE INDEX forms_by_filing ON forms (type, scheme, filing, role) WHERE filing IS NOT NULL
"""

Rows = Iterable[Sequence[Any]]


def start_anew(db: sqlite3.Connection) -> None:
    """Empty tables, with no indexes yet."""
    run_script(db, _TABLES)


def make_indexes(db: sqlite3.Connection, script: str) -> None:
    """SQLite sorts in runs as large as its cache; small ones, on helper threads, are faster."""
    (cache,) = db.execute("PRAGMA cache_size").fetchone()
    run_script(db, f"PRAGMA threads = 2;\nPRAGMA cache_size = -16000;\n{script}")
    db.execute(f"PRAGMA cache_size = {cache}")


def insert(db: sqlite3.Connection, entities: Rows, forms: Rows, links: Rows) -> None:
    for table, rows in (("entities", entities), ("forms", forms), ("links", links)):
        if rows := list(rows):
            db.executemany(f"INSERT INTO {table} VALUES ({','.join('?' * len(rows[0]))})", rows)


def remove(db: sqlite3.Connection, records: Sequence[int]) -> None:
    db.executemany("DELETE FROM entities WHERE record = ?", [(number,) for number in records])
    for table, column in (("forms", "id"), ("links", "id"), ("outcomes", "link")):
        db.executemany(
            f"DELETE FROM {table} WHERE {column} BETWEEN ? AND ?", map(id_range, records)
        )


def derived_version(db: sqlite3.Connection, record: int) -> int | None:
    """The number of the version from which a record's rows and triples were derived."""
    row = db.execute("SELECT version FROM entities WHERE record = ?", (record,)).fetchone()
    return int(row[0]) if row else None

"""The findings of a whole file, in a database: any page of a million is read without the rest."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, Self

from rubrika.checks.accepted import Accepted, Kind
from rubrika.checks.cache.habits import Habit, Spread, habitual
from rubrika.checks.finding import SEVERITIES, Finding, Mention, Severity, report_order
from rubrika.editing.remedies.remedy import FieldEdit
from rubrika.errors import StoreError
from rubrika.language import Text
from rubrika.skos.uris import Uris
from rubrika.store.snapshot import Snapshot

_TABLES = """
CREATE TABLE about (
    generation INTEGER, token TEXT, base_uri TEXT, made TEXT, records INTEGER, change INTEGER
);
CREATE TABLE bodies (number INTEGER PRIMARY KEY, body TEXT);
CREATE TABLE concerns (path TEXT, record TEXT, key TEXT);
CREATE TABLE habits (code TEXT, scheme TEXT, field TEXT, records INTEGER);
CREATE TEMP TABLE unsorted (
    sorting TEXT, code TEXT, severity TEXT, scheme TEXT, type TEXT, field TEXT, key TEXT, id TEXT,
    body INTEGER
)"""
_SORTING = """
CREATE TABLE findings AS
    SELECT code, severity, scheme, type, field, key, id, body FROM unsorted ORDER BY sorting, body;
DROP TABLE unsorted;
CREATE INDEX findings_by_code ON findings (code);
CREATE INDEX findings_by_key ON findings (key);
CREATE INDEX findings_by_id ON findings (id);
CREATE INDEX concerns_by_path ON concerns (path);
CREATE TABLE totals AS
    SELECT code, severity, scheme, type, field, count(*) AS count, count(DISTINCT id) AS records,
        min(rowid) AS first, max(rowid) AS last
    FROM findings GROUP BY 1, 2, 3, 4, 5"""
_SPREAD = "SELECT code, scheme, type, field, count, records FROM totals"
_KIND = "code, severity, scheme, field"
_LISTED = "rowid IN (SELECT value FROM json_each(?))"
_SILENCED = """
SELECT rowid FROM findings WHERE key IN (SELECT value FROM json_each(:keys))
UNION
SELECT f.rowid FROM json_each(:records) j CROSS JOIN findings f INDEXED BY findings_by_id
ON f.id = json_extract(j.value, '$[1]') AND f.code = json_extract(j.value, '$[0]')"""
_DAMAGED = Text(
    "Сохранённые результаты проверки повреждены. Повторите запрос: они будут получены заново.",
    "The kept findings are damaged. Ask again: they will be computed anew.",
)
_NO_ROOM = Text(
    "Не удалось сохранить результаты проверки во временный файл: {cause}.",
    "The findings cannot be written to a temporary file: {cause}.",
)


class Selection(NamedTuple):
    """Which findings are wanted. An empty part leaves none out."""

    codes: Sequence[str] = ()
    severities: Sequence[str] = ()
    schemes: Sequence[str] = ()
    types: Sequence[str] = ()


EVERYTHING = Selection()


class Counts(NamedTuple):
    """Of the selected findings. Accepted ones count in `accepted` alone."""

    by_code: dict[str, int]
    """In the order of the report; a code without findings is absent."""
    by_severity: dict[Severity, int]
    by_kind: dict[tuple[str, Severity], int]
    """By code and severity: `missing-field` has two."""
    total: int
    accepted: int


class Revision(NamedTuple):
    """What is known of the findings of an earlier check, before the next has ended."""

    gone: frozenset[str] = frozenset()
    """Keys."""
    fresh: Mapping[str, Finding] = {}
    """Those that stand, as they are now, by key."""
    unknown: frozenset[str] = frozenset()
    """Codes that were mended in bulk: only a new check can tell what is left of them."""


class _Group(NamedTuple):
    code: str
    severity: Severity
    scheme: str
    field: str

    def is_among(self, kinds: Iterable[Kind]) -> bool:
        return any(kind.covers(self.code, self.scheme, self.field) for kind in kinds)


class Listing:
    """Findings in the order of the report. One thread at a time may use it."""

    def __init__(self, db: sqlite3.Connection, file: Path | None = None) -> None:
        self.db = db
        self._file = file
        about = db.execute("SELECT * FROM about").fetchone()
        generation, token, base, made, records, change = about
        self.generation: int = generation
        """The generation that the findings describe."""
        self.token: str = token
        self.uris = Uris(base)
        self.made = datetime.fromisoformat(made)
        self.records: int = records
        self.change: int = change
        """The number of the last change before the check."""
        self._habitual = {Kind(*row[:3]): row[3] for row in db.execute("SELECT * FROM habits")}
        self._accepted = Accepted()
        self._revision = Revision()

    @classmethod
    def of(cls, findings: Iterable[Finding], snapshot: Snapshot) -> Self:
        """Gathers findings in a temporary file, which goes even if the process is killed."""
        db = sqlite3.connect("", check_same_thread=False)
        try:
            db.executescript(_TABLES)
            for number, finding in enumerate(findings):
                record = finding.record
                body = json.dumps(finding, ensure_ascii=False)
                db.execute("INSERT INTO bodies VALUES (?, ?)", (number, body))
                kind = (finding.code, finding.severity, record.scheme, record.type, finding.field)
                db.execute(
                    "INSERT INTO unsorted VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    (report_order(finding), *kind, finding.key, record.id.lower(), number),
                )
                db.executemany(
                    "INSERT INTO concerns VALUES (?, ?, ?)",
                    [(each.path, record.path, finding.key) for each in (record, *finding.related)],
                )
            made = datetime.now(UTC).isoformat(timespec="seconds")
            held = snapshot.tallies.shelves()
            records = sum(held.values())
            change = max((each.number for each in snapshot.records.changes(1)), default=0)
            about = (snapshot.generation, snapshot.token, snapshot.uris.base, made, records)
            db.execute("INSERT INTO about VALUES (?, ?, ?, ?, ?, ?)", (*about, change))
            db.executescript(_SORTING)
            habits = habitual(map(Spread._make, db.execute(_SPREAD).fetchall()), held)
            db.executemany("INSERT INTO habits VALUES (?, ?, ?, ?)", habits)
            db.commit()
        except BaseException as error:
            db.close()
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL:
                raise StoreError(_NO_ROOM.format(cause=error)) from error
            raise
        return cls(db)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        """A file that proved damaged while it was read is removed, and so computed anew."""
        self.close()
        if self._file and isinstance(error, sqlite3.DatabaseError | json.JSONDecodeError):
            with suppress(OSError):
                self._file.unlink()
            raise StoreError(_DAMAGED) from error

    def close(self) -> None:
        self.db.close()

    def silence(self, accepted: Accepted) -> Self:
        """Leaves these findings out of every answer from now on."""
        self._accepted = accepted
        return self

    def revise(self, revision: Revision) -> None:
        """Has every answer follow what is known of the changes since the check."""
        self._revision = revision

    def concerning(self, path: str, limit: int) -> list[tuple[str, str]]:
        """The record and key of findings that name a record, its own first."""
        query = "SELECT record, key FROM concerns WHERE path = ? ORDER BY record != path LIMIT ?"
        return self.db.execute(query, (path, limit)).fetchall()

    def with_key(self, key: str) -> Finding | None:
        """Accepted or not."""
        found = self.db.execute("SELECT body FROM findings WHERE key = ?", (key,)).fetchone()
        return found and self._read(found[0])

    def _numbers(self, keys: Iterable[str], records: Iterable[tuple[str, str]] = ()) -> set[int]:
        wanted = {"keys": json.dumps(list(keys)), "records": json.dumps(list(records))}
        return {number for (number,) in self.db.execute(_SILENCED, wanted)}

    def _tally(self, selection: Selection) -> tuple[Counter[_Group], int]:
        """The selected findings in the order of the report, and how many are accepted."""
        where, values = _condition(selection)
        groups: Counter[_Group] = Counter()
        totals = f"SELECT {_KIND}, count FROM totals WHERE {where} ORDER BY first"
        for *group, count in self.db.execute(totals, values):
            if group[0] not in self._revision.unknown:
                groups[_Group(*group)] += count

        def less(numbers: set[int]) -> Counter[_Group]:
            query = f"SELECT {_KIND} FROM findings NOT INDEXED WHERE {_LISTED} AND {where}"
            rows = self.db.execute(query, (json.dumps(list(numbers)), *values))
            return groups - Counter(map(_Group._make, rows))

        keys, records, kinds = self._accepted
        gone = self._numbers(self._revision.gone)
        standing = less(gone).total()
        shown = less(gone | self._numbers(keys, records))
        for each in [each for each in shown if each.is_among(kinds)]:
            del shown[each]
        return shown, standing - shown.total()

    def counts(self, selection: Selection = EVERYTHING, *, folded: bool = False) -> Counts:
        """`folded` leaves out the findings that `habits` stand for."""
        groups, accepted = self._tally(selection)
        by_kind: Counter[tuple[str, Severity]] = Counter()
        by_code: Counter[str] = Counter()
        by_severity = dict.fromkeys(SEVERITIES, 0)
        for group, count in groups.items():
            if not (folded and group.is_among(self._habitual)):
                by_kind[group.code, group.severity] += count
                by_code[group.code] += count
                by_severity[group.severity] += count
        return Counts(dict(by_code), by_severity, dict(by_kind), by_code.total(), accepted)

    def habits(self, selection: Selection = EVERYTHING) -> list[Habit]:
        """What nearly every record has among the selected findings, the gravest first."""
        found: dict[tuple[str, str], Habit] = {}
        for group, count in self._tally(selection)[0].items():
            code, severity, scheme, field = group
            for kind in (kind for kind in self._habitual if group.is_among([kind])):
                if (code, scheme) not in found:
                    wanted = selection._replace(codes=[code], schemes=[scheme])
                    example = next(self._findings(wanted, [], 0, 1, field))
                    records = self._habitual[kind]
                    found[code, scheme] = Habit(code, severity, scheme, Counter(), records, example)
                found[code, scheme].counts[kind.field] += count
        return list(found.values())

    def findings(
        self,
        selection: Selection = EVERYTHING,
        *,
        offset: int = 0,
        limit: int | None = None,
        folded: bool = False,
    ) -> Iterator[Finding]:
        """The selected findings, read as they are taken; if `folded`, less those of `habits`."""
        return self._findings(selection, self._habitual if folded else [], offset, limit)

    def _findings(
        self,
        selection: Selection,
        without: Iterable[Kind],
        offset: int,
        limit: int | None,
        field: str | None = None,
    ) -> Iterator[Finding]:
        keys, records, kinds = self._accepted
        unknown = map(Kind, self._revision.unknown)
        where, values = _condition(selection, {*without, *kinds, *unknown})
        if field is not None:
            where, values = f"{where} AND field = ?", [*values, field]
        # The bounds spare a walk through a million findings that are left out.
        span = self.db.execute(f"SELECT min(first), max(last) FROM totals WHERE {where}", values)
        hidden = json.dumps(list(self._numbers(keys | self._revision.gone, records)))
        numbers = self.db.execute(
            f"SELECT body FROM findings WHERE {where} AND rowid BETWEEN ? AND ? "
            f"AND NOT {_LISTED} ORDER BY rowid LIMIT ? OFFSET ?",
            (*values, *span.fetchone(), hidden, -1 if limit is None else limit, offset),
        )
        for (number,) in numbers:
            yield self._read(number)

    def _read(self, number: int) -> Finding:
        (body,) = self.db.execute("SELECT body FROM bodies WHERE number = ?", (number,)).fetchone()
        finding = _finding(json.loads(body))
        return self._revision.fresh.get(finding.key, finding)


def _condition(selection: Selection, without: Iterable[Kind] = ()) -> tuple[str, list[str]]:
    tests: list[str] = []
    values: list[str] = []
    for column, names in zip(("code", "severity", "scheme", "type"), selection, strict=True):
        if names:
            tests.append(f"{column} IN ({', '.join('?' * len(set(names)))})")
            values += set(names)
    for kind in without:
        parts = {column: value for column, value in kind._asdict().items() if value}
        tests.append(f"NOT ({' AND '.join(f'{column} = ?' for column in parts)})")
        values += parts.values()
    return " AND ".join(tests) or "1", values


def _finding(parts: list[Any]) -> Finding:
    code, severity, record, tag, message, key, related, suggestions, corrected, *rest = parts
    cycle, edges, edits, link, _ = rest
    return Finding(
        code,
        severity,
        Mention(*record),
        tag,
        Text(*message),
        key,
        tuple(map(Mention._make, related)),
        tuple(map(Mention._make, suggestions)),
        corrected,
        tuple(cycle),
        tuple(map(tuple, edges)),
        tuple(map(FieldEdit.from_data, edits)),
        link,
    )

"""The B-tree indexes over every form of every heading. They only pick candidates.

Each query reads an index in its own order and stops at the limit, so its cost does not grow with
the store. With a filter it reads one shelf, the forms of one type in one scheme, at a time.
"""

import heapq
import json
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple

from rubrika.authority.headings.heading import TYPE_NAMES, EntityType
from rubrika.authority.identity import bare_id
from rubrika.authority.meaning import Standing
from rubrika.store.derived.indexes.forms import (
    HEADING,
    INDIRECT,
    PARALLEL,
    PART_BITS,
    VARIANT,
    FormRow,
    id_range,
)

_ROLES = ", ".join(map(str, range(HEADING, INDIRECT + 1)))
_IN_SCOPE = "coalesce(:type, type) = type AND coalesce(:scheme, scheme) = scheme"
_ON_SHELF = "type = :type AND scheme = :scheme"
_PAGE = "LIMIT :limit OFFSET :offset"
_BEGINS = f"role IN ({_ROLES}) AND key >= :key AND key < :key || char(1114111)"
_ENTITY = "SELECT e.record, e.path, e.id, e.type, e.scheme, e.standing FROM"
_SUCCESSORS = f"""
    {_ENTITY} outcomes o CROSS JOIN entities e ON e.record = o.target
    WHERE o.link BETWEEN :first AND :last AND +o.relation IN ('replaced-by', 'see')
    UNION
    {_ENTITY} outcomes o CROSS JOIN entities e ON e.record = o.link >> {PART_BITS}
    WHERE o.target = :record AND o.relation = 'replaces'
    ORDER BY 1"""
# A keystroke reads dozens of rows, and `FormRow._make` would be a call of Python for each.
_as_form: Callable[[Any], FormRow] = partial(tuple.__new__, FormRow)


class Scope(NamedTuple):
    """The records that a search is confined to."""

    type: str | None = None
    scheme: str | None = None

    def holds(self, entity: "Entity") -> bool:
        return self.type in (None, entity.type) and self.scheme in (None, entity.scheme)


class Entity(NamedTuple):
    record: int
    path: str
    id: str
    type: EntityType
    scheme: str
    standing: Standing


class Place(NamedTuple):
    """A point in filing order. Of forms that file alike, accepted headings come first."""

    filing: bytes
    role: int = -1
    id: int = 0


def place_of(form: FormRow) -> Place:
    return Place(form.filing or b"", form.role, form.id)


class HeadingIndex:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def of_record(self, record: int) -> list[FormRow]:
        return self._forms("WHERE id BETWEEN ? AND ?", id_range(record))

    def form_counts(self, records: Sequence[int]) -> dict[int, int]:
        rows = self._db.execute(
            f"SELECT value, (SELECT count(*) FROM forms WHERE id >= value << {PART_BITS} "
            f"AND id < (value + 1) << {PART_BITS}) FROM json_each(?)",
            (json.dumps(records),),
        )
        return dict(rows.fetchall())

    def numbered(self, form_ids: Sequence[int]) -> list[FormRow]:
        return self._forms(f"WHERE id IN ({_places(form_ids)})", form_ids) if form_ids else []

    def with_key(self, key: str, scope: Scope, limit: int, offset: int = 0) -> list[FormRow]:
        """The forms with this match key, accepted headings first."""
        return self._forms(
            f"INDEXED BY forms_by_key WHERE role IN ({_ROLES}) AND key = :key AND {_IN_SCOPE} "
            f"ORDER BY role, key, type, scheme, id {_PAGE}",
            {"key": key, "limit": limit, "offset": offset, **scope._asdict()},
        )

    def with_name(self, name: str, scope: Scope, limit: int, offset: int = 0) -> list[FormRow]:
        """The forms that are this name with a category or qualifiers, accepted headings first."""
        return self._forms(
            f"INDEXED BY forms_by_name WHERE name = :name AND {_IN_SCOPE} "
            f"ORDER BY role, type, scheme, id {_PAGE}",
            {"name": name, "limit": limit, "offset": offset, **scope._asdict()},
        )

    def with_any(self, keys: list[str], names: list[str], scope: Scope, most: int) -> list[FormRow]:
        """What `with_key` and `with_name` give for any of these, accepted headings first."""
        among = "IN (SELECT value FROM json_each(:{}))".format
        return self._forms(
            f"INDEXED BY forms_by_key WHERE role IN ({_ROLES}) AND key {among('keys')} "
            f"AND {_IN_SCOPE} UNION ALL SELECT * FROM forms "
            f"INDEXED BY forms_by_name WHERE name {among('names')} AND {_IN_SCOPE} "
            "ORDER BY role, id LIMIT :most",
            {"keys": json.dumps(keys), "names": json.dumps(names), "most": most, **scope._asdict()},
        )

    def beginning(self, key: str, scope: Scope, limit: int, offset: int = 0) -> list[FormRow]:
        """The forms whose match key begins so, by role and then by key."""
        if scope == Scope():
            return self._forms(
                f"INDEXED BY forms_by_key WHERE {_BEGINS} "
                f"ORDER BY role, key, type, scheme, id {_PAGE}",
                {"key": key, "limit": limit, "offset": offset},
            )
        merged = self._from_shelves(
            f"INDEXED BY forms_by_shelf WHERE {_ON_SHELF} AND {_BEGINS} "
            "ORDER BY role, key, id LIMIT :limit",
            {"key": key, "limit": offset + limit},
            scope,
            lambda form: (form.role, form.key, form.type, form.scheme, form.id),
        )
        return list(islice(merged, offset, offset + limit))

    def accepted(self, scheme: str, entity_type: str, beginning: str = "") -> Iterable[FormRow]:
        """The accepted headings of one shelf whose match key begins so, by key. Read lazily."""
        return self._stream(
            f"INDEXED BY forms_by_shelf WHERE {_ON_SHELF} AND role = {HEADING} AND NOT respelled "
            "AND key >= :key AND key < :key || char(1114111) ORDER BY key",
            {"scheme": scheme, "type": entity_type, "key": beginning},
        )

    def filed(self, place: Place, scope: Scope, limit: int, *, backwards: bool) -> list[FormRow]:
        """The forms that file from a place on, or before it; the nearest first."""
        beyond, order = ("<", "DESC") if backwards else (">=", "ASC")
        merged = self._from_shelves(
            f"INDEXED BY forms_by_filing WHERE {_ON_SHELF} AND filing IS NOT NULL "
            f"AND (filing, role, id) {beyond} (:filing, :role, :id) "
            f"ORDER BY filing {order}, role {order}, id {order} LIMIT :limit",
            {"limit": limit, **place._asdict()},
            scope,
            place_of,
            backwards,
        )
        return list(islice(merged, limit))

    def live_with_key(self, key: str) -> set[int]:
        """Every live record that has this match key as its heading, a parallel or a variant."""
        rows = self._db.execute(
            f"SELECT id FROM forms WHERE role IN ({HEADING}, {PARALLEL}, {VARIANT}) AND key = ?",
            (key,),
        )
        return {form_id >> PART_BITS for (form_id,) in rows}

    def entities(self, records: Sequence[int]) -> list[Entity]:
        """In the order asked for."""
        where = f"WHERE e.record IN ({_places(records)})"
        found = {e.record: e for e in self._entities(f"{_ENTITY} entities e {where}", records)}
        return [found[record] for record in records]

    def at(self, path: str) -> Entity | None:
        found = self.with_path_beginning(path, 1)
        return found[0] if found and found[0].path == path else None

    def with_id(self, record_id: str) -> list[Entity]:
        """The records that any spelling of an id could mean, in every scheme."""
        where = "WHERE e.bare_id = ? ORDER BY e.record"
        return self._entities(f"{_ENTITY} entities e {where}", (bare_id(record_id),))

    def with_path_beginning(self, path: str, limit: int) -> list[Entity]:
        """The first records whose `scheme/slug` begins so."""
        return self._entities(
            f"{_ENTITY} records r CROSS JOIN entities e ON e.record = r.number "
            "WHERE r.path >= :path AND r.path < :path || char(127) ORDER BY r.path LIMIT :limit",
            {"path": path, "limit": limit},
        )

    def in_filing_order(self, paths: list[str]) -> list[str]:
        """The paths of these records, as their headings file. An absent one is left out."""
        rows = self._db.execute(
            "SELECT r.path FROM records r "
            f"LEFT JOIN forms f ON f.id = r.number << {PART_BITS} "
            f"AND +f.role = {HEADING} WHERE r.path IN (SELECT value FROM json_each(?)) "
            "ORDER BY f.filing, f.text, r.path",
            (json.dumps(paths),),
        )
        return [path for (path,) in rows]

    def successors(self, record: int) -> list[Entity]:
        """What a deleted or reference record leads to, in one step."""
        first, last = id_range(record)
        return self._entities(_SUCCESSORS, {"record": record, "first": first, "last": last})

    def parts_of(self, record: int, limit: int) -> list[int]:
        """The records whose links say that they belong to this one, or lie in it."""
        rows = self._db.execute(
            f"SELECT link >> {PART_BITS} FROM outcomes WHERE target = ? "
            "AND relation IN ('broader', 'located-in', 'parent-body') "
            "ORDER BY relation, link LIMIT ?",
            (record, limit),
        )
        return [number for (number,) in rows]

    def scheme_names(self) -> list[str]:
        return [name for (name,) in self._db.execute("SELECT name FROM schemes ORDER BY name")]

    def _from_shelves(
        self,
        clauses: str,
        values: dict[str, Any],
        scope: Scope,
        order: Callable[[FormRow], Any],
        backwards: bool = False,
    ) -> Iterable[FormRow]:
        types = [scope.type] if scope.type else list(TYPE_NAMES)
        schemes = [scope.scheme] if scope.scheme else self.scheme_names()
        shelves = [
            self._stream(clauses, {**values, "type": entity_type, "scheme": scheme})
            for entity_type, scheme in product(types, schemes)
        ]
        return heapq.merge(*shelves, key=order, reverse=backwards)

    def _forms(self, clauses: str, values: Sequence[Any] | dict[str, Any]) -> list[FormRow]:
        return list(self._stream(clauses, values))

    def _stream(self, clauses: str, values: Sequence[Any] | dict[str, Any]) -> Iterable[FormRow]:
        return map(_as_form, self._db.execute(f"SELECT * FROM forms {clauses}", values))

    def _entities(self, sql: str, values: Sequence[Any] | dict[str, Any]) -> list[Entity]:
        return list(map(Entity._make, self._db.execute(sql, values)))


def _places(values: Sequence[object]) -> str:
    return ",".join("?" * len(values))

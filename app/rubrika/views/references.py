"""Names records and their links from the graph, once an index has picked them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from weakref import WeakKeyDictionary

from pyoxigraph import NamedNode, QuerySolution

from rubrika.authority.headings.filing import filing_key
from rubrika.authority.headings.heading import EntityType
from rubrika.authority.links import RELATIONS
from rubrika.authority.meaning import Standing
from rubrika.resources import query_text
from rubrika.skos.terms import expand
from rubrika.store.derived.graph import Graph, bound
from rubrika.store.derived.indexes.heading_index import Entity
from rubrika.store.snapshot import Snapshot

PROPERTY_BY_RELATION = {
    name: expand(entry["properties"][-1])
    for name, entry in RELATIONS.items()
    if "properties" in entry
}
"""The most specific property that each relation is written with."""
RELATION_BY_PROPERTY = {iri: name for name, iri in PROPERTY_BY_RELATION.items()}

# One keystroke finds much the same records as the last. So many take some 30 MB.
_MOST_SUMMARIES = 50_000
_SUMMARIES: "WeakKeyDictionary[Graph, dict[int, Summary]]" = WeakKeyDictionary()
_LIMIT = re.compile(r"LIMIT \d+")
_filing_key = lru_cache(maxsize=20_000)(filing_key)


@dataclass(frozen=True)
class Reference:
    """Enough of a record to show it and link to it."""

    id: str
    scheme: str
    uri: str
    label: str


@dataclass(frozen=True)
class Summary(Reference):
    type: EntityType
    standing: Standing

    def reference(self) -> Reference:
        return Reference(self.id, self.scheme, self.uri, self.label)


def reference_in(snapshot: Snapshot, row: QuerySolution, variable: str) -> Reference:
    """The record that a row binds to a variable, with the row's `?id` and `?label`."""
    uri = row[variable].value
    scheme = snapshot.uris.path(uri).partition("/")[0]
    return Reference(row["id"].value, scheme, uri, row["label"].value)


def in_filing_order(references: Iterable[Reference]) -> list[Reference]:
    return sorted(references, key=lambda each: (_filing_key(each.label), each.label, each.uri))


def references(snapshot: Snapshot, paths: Iterable[str]) -> list[Reference]:
    """The records at these paths, in their order. One that is absent is left out."""
    uris = [snapshot.uris.of(path) for path in paths]
    found = snapshot.graph.select("lookup/headings", record=map(NamedNode, uris)) if uris else []
    rows = {row["record"].value: row for row in found}
    return [reference_in(snapshot, rows[uri], "record") for uri in uris if uri in rows]


def summaries(snapshot: Snapshot, entities: Sequence[Entity]) -> list[Summary]:
    uris = [snapshot.uris.of(entity.path) for entity in entities]
    rows = snapshot.graph.select("lookup/labels", record=map(NamedNode, uris)) if uris else []
    labels = {record.value: label.value for record, label in rows}
    return [
        Summary(each.id, each.scheme, uri, labels[uri], each.type, each.standing)
        for each, uri in zip(entities, uris, strict=True)
    ]


def summaries_by_number(snapshot: Snapshot, records: Sequence[int]) -> list[Summary]:
    """The same for records' numbers. A graph never changes, so it is asked once for each."""
    known = _SUMMARIES.get(snapshot.graph)
    if known is None or len(known) > _MOST_SUMMARIES:
        known = _SUMMARIES[snapshot.graph] = {}
    if unknown := sorted({record for record in records if record not in known}):
        found = summaries(snapshot, snapshot.headings.entities(unknown))
        known.update(zip(unknown, found, strict=True))
    return [known[record] for record in records]


def limited(name: str, limit: int) -> str:
    """A query of `sparql/` with another number after its `LIMIT`."""
    return _LIMIT.sub(f"LIMIT {limit}", query_text(name))


def links_of(
    snapshot: Snapshot, uris: Sequence[str], relations: Sequence[str], limit: int
) -> dict[tuple[str, str], list[Reference]]:
    """The targets of each record's links, by its URI and the relation, in filing order.

    Of more than `limit`, it gives those that the graph holds first: always the same ones.
    """
    if not uris:
        return {}
    query = bound(
        limited("lookup/links", limit),
        record=map(NamedNode, uris),
        property=[NamedNode(PROPERTY_BY_RELATION[relation]) for relation in relations],
    )
    found = defaultdict(list)
    for row in snapshot.graph.select_text(query):
        relation = RELATION_BY_PROPERTY[row["property"].value]
        found[row["record"].value, relation].append(reference_in(snapshot, row, "target"))
    return {key: in_filing_order(targets) for key, targets in found.items()}

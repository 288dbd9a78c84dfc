"""Brings derived data up to date with some changed records, at a cost that follows their number.

It works out the triples that the change could affect, before and after, and applies the difference.
The result is what a rebuild would give; a property test holds it to that.
"""

import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path

from rubrika.skos.link_triples import top_concept_triples
from rubrika.store.derived import graph_writing, tallies
from rubrika.store.derived.derivation import Derived, Reading, derive
from rubrika.store.derived.indexes import tables
from rubrika.store.derived.indexes.forms import HEADING, VARIANT
from rubrika.store.derived.indexes.link_table import LinkTable, SettledLink, id_need
from rubrika.store.derived.indexes.word_index import WordIndexWriter
from rubrika.store.derived.joint_facts import JointFacts, KeyGroup
from rubrika.store.ledger.records import Records


def update(
    db: sqlite3.Connection,
    reading: Reading,
    changed: Sequence[int],
    graph: Path,
    words: WordIndexWriter,
) -> None:
    records, links, facts = Records(db), LinkTable(db), JointFacts(db, reading.uris)
    versions = (tables.derived_version(db, number) for number in changed)
    old = [derive(records.version(version), reading) for version in versions if version]
    new = [derive(stored, reading) for stored in map(records.numbered, changed) if stored]
    key_groups = _key_groups([*old, *new])

    def plain_triples(derived: list[Derived]) -> set[str]:
        triples = {triple for each in derived for triple in each.triples}
        return triples.union(facts.of_schemes(), *map(facts.of_key, key_groups))

    # Other records' links are resolved again only if what they can see of a record has changed.
    watching = {i for need, _ in _faces(old) ^ _faces(new) for i in links.needing(need)}
    before = plain_triples(old)
    old_links = {settled for settled in map(links.numbered, watching) if settled}
    old_links.update(*map(links.made_by, changed))

    tables.remove(db, changed)
    for number in changed:
        words.remove(number)
    for each in new:
        tables.insert(db, [each.entity], each.forms, each.links)
        words.add(each.words)

    after = plain_triples(new)
    new_links = set(links.settle(watching.union(link[0] for each in new for link in each.links)))
    before.update(*map(facts.of_link, old_links - new_links))
    after.update(*map(facts.of_link, new_links - old_links))

    # Two links may give one triple: A's 550 $5g and B's 550 $5h. It stays while either does.
    for source, target in _pairs(old_links - new_links):
        after.update(*map(facts.of_link, links.between(source, target)))
    doubtful: set[str] = set()
    for number, path in _hierarchy_ends(old_links ^ new_links):
        doubtful.update(top_concept_triples(path, reading.uris))
        after.update(facts.of_tops(number))
    removed, added = (before | doubtful) - after, after - before
    tallies.count_records(db, map(_shelf, old), map(_shelf, new))
    tallies.count_change(db, graph, reading.uris, removed, added)
    graph_writing.apply(graph, removed, added)


def _shelf(derived: Derived) -> tallies.Shelf:
    return derived.entity.scheme, derived.entity.type, derived.entity.standing


def _key_groups(derived: list[Derived]) -> set[KeyGroup]:
    forms = (form for each in derived for form in each.forms)
    return {(f.key, f.type, f.scheme) for f in forms if f.role in (HEADING, VARIANT)}


def _faces(derived: list[Derived]) -> set[tuple[str, object]]:
    """What links can see of these records, under each id and key that a link may ask for."""
    faces: set[tuple[str, object]] = set()
    for each in derived:
        face = each.entity._replace(version=0)
        faces.add((id_need(face.bare_id), face))
        faces.update((form.key, (face, form.role)) for form in each.forms)
    return faces


def _pairs(links: Iterable[SettledLink]) -> set[tuple[int, int]]:
    return {(link.source_number, link.target_number) for link in links if link.target_number}


def _hierarchy_ends(links: Iterable[SettledLink]) -> set[tuple[int, str]]:
    ends = set()
    for each in links:
        if each.link.relation in ("broader", "narrower") and each.target_number and each.target:
            ends |= {(each.source_number, each.source), (each.target_number, each.target)}
    return ends

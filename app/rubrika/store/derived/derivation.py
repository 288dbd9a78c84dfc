"""All that follows from one record alone. It is a pure function, so any process can do it."""

import hashlib
from functools import cache
from typing import Any, NamedTuple

import pyoxigraph

from rubrika.authority.identity import bare_id
from rubrika.authority.links import Link
from rubrika.authority.meaning import Authority, interpret
from rubrika.authority.privacy import PrivateFields
from rubrika.authority.resolution import Candidate
from rubrika.resources import resource
from rubrika.skos.record_triples import record_triples
from rubrika.skos.uris import Uris
from rubrika.store.derived.indexes import word_index
from rubrika.store.derived.indexes.forms import PART_BITS, FormRow, form_rows
from rubrika.store.derived.indexes.link_table import needs
from rubrika.store.ledger.versions import StoredRecord

REVISION = 4
"""Raise it with any change of code that changes a triple, a key or an index entry."""

_MAPPINGS = ("fields", "headings", "ids", "languages", "links", "vocabularies")


@cache
def derivation_version() -> str:
    """Changes whenever the same ledger would give other derived data; stores then rebuild."""
    digest = hashlib.sha256()
    for name in _MAPPINGS:
        digest.update(resource(f"mappings/{name}.toml").read_text(encoding="utf-8").encode())
    engine = pyoxigraph.__version__.rpartition(".")[0]
    return f"{REVISION}/oxigraph-{engine}/{digest.hexdigest()[:16]}"


class Reading(NamedTuple):
    """The store's own settings, as far as they decide what a record means in public."""

    uris: Uris
    private: PrivateFields
    languages: dict[str, str]
    """Each scheme's default language."""

    def authority(self, stored: StoredRecord) -> Authority:
        """The meaning of a stored record, without its private fields."""
        record = self.private.public(stored.record())
        successors, last_heading = stored.version.annex
        if last_heading:
            record = record._replace(fields=(*record.fields, last_heading))
        authority = interpret(record, self.languages[stored.scheme])
        if successors:
            authority.links = [link for link in authority.links if link.relation != "replaced-by"]
            authority.links += [
                Link("replaced-by", "835", authority.type, "", "", record_id, scheme=scheme)
                for scheme, record_id in successors
            ]
        return authority


class EntityRow(NamedTuple):
    """A record as the links of others see it."""

    record: int
    path: str
    scheme: str
    id: str
    type: str
    standing: str
    key: str
    system: str
    bare_id: str
    version: int
    wording: int
    parallels: str

    def candidate(self, found_by: str = "", by_variant: bool = False) -> Candidate:
        """As a link would find it: by one of its keys, or else by its id."""
        return Candidate(*self[:8], by_variant, self.wording, self.parallels, found_by)


class Derived(NamedTuple):
    entity: EntityRow
    forms: list[FormRow]
    links: list[tuple[Any, ...]]
    words: list[word_index.Entry]
    triples: list[str]


def derive(stored: StoredRecord, reading: Reading) -> Derived:
    authority = reading.authority(stored)
    number, record_id = stored.number, stored.id
    entity = EntityRow(
        number,
        stored.path,
        stored.scheme,
        record_id,
        authority.type,
        authority.standing,
        authority.heading.key if authority.heading else "",
        authority.system,
        bare_id(record_id),
        stored.version_number,
        authority.heading.wording if authority.heading else 0,
        "\t".join([form.heading.key for form in authority.parallels]),
    )
    forms = form_rows(authority, number, stored.scheme)
    links = [
        (link_id, needs(link), *link)
        for link_id, link in enumerate(authority.links, start=number << PART_BITS)
    ]
    triples = record_triples(authority, record_id, stored.path, reading.uris)
    return Derived(entity, forms, links, word_index.entries(forms, authority), triples)

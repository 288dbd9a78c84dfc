"""What catalogue control asks of the authority file."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from sys import intern
from typing import NamedTuple

from pyoxigraph import NamedNode

from rubrika.authority.headings.heading import EntityType, Heading
from rubrika.authority.headings.match_key import match_key
from rubrika.authority.identity import accepted_heading, bare_id, id_key
from rubrika.authority.links import Link, system_key
from rubrika.authority.meaning import Standing
from rubrika.authority.resolution import records_with_id
from rubrika.checks.duplicates.twins import likely_twins
from rubrika.checks.finding import Mention
from rubrika.checks.homographs import Sameness, sameness
from rubrika.linking.field_mapping import subject_system
from rubrika.linking.verdicts.uses import Use, series_key
from rubrika.lookup.likely_targets import likely_targets
from rubrika.lookup.matching.tier_order import live_successors
from rubrika.store.derived.indexes.forms import HEADING
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.generation_cache import PerGeneration
from rubrika.store.ledger.versions import StoredRecord
from rubrika.store.snapshot import Snapshot
from rubrika.views.references import Reference

_CACHED_RECORDS = 20_000
_CACHED_HIERARCHIES = 200_000
_MOST_FORMS = 200
"""Of one match key. A few more than one are enough to know that a heading is ambiguous."""
_SHARED: PerGeneration[frozenset[str]] = PerGeneration(4)


class Target(NamedTuple):
    """An authority record, as far as its public fields tell."""

    number: int
    reference: Reference
    type: EntityType
    standing: Standing
    heading: Heading | None
    system: str
    """152 `$b` as written."""
    accepted: frozenset[str]
    """The match keys of its heading and of its forms in other languages."""
    variants: frozenset[str]
    spellings: tuple[tuple[str, str], ...]
    """The match key and the label of each of those forms."""

    @property
    def key(self) -> str:
        return self.heading.key if self.heading else ""

    def sameness(self, key: str, label: str) -> Sameness:
        """Whether a text is its form with that key, or may be another word: Небо, Нёбо."""
        found = {sameness(label, own, self.type) for at, own in self.spellings if at == key}
        if not found or "same" in found:
            return "same"
        return "doubtful" if "doubtful" in found else "different"

    def is_of(self, system: str) -> bool:
        """Whether a `$2` names this record's subject system or its scheme."""
        names = (system_key(self.system), system_key(self.reference.scheme))
        return bool(system) and system_key(system) in names

    def is_foreign_to(self, system: str) -> bool:
        return bool(system and self.system) and not self.is_of(system)


class Targets:
    """Finds the records of one snapshot, in every scheme or in one. Its caches are bounded."""

    def __init__(self, snapshot: Snapshot, scheme: str | None, max_sought: int) -> None:
        self._snapshot = snapshot
        self.scheme = scheme
        self._scope = Scope(scheme=scheme)
        self._max_sought = max_sought
        self._sought: dict[tuple[str, str], tuple[Reference, ...]] = {}
        self.sought_all = True
        """False once a heading has gone without suggestions, for the limit's sake."""
        self.numbered = lru_cache(_CACHED_RECORDS)(self._load)
        self.broader = lru_cache(_CACHED_HIERARCHIES)(self._broader)

    @cached_property
    def shared_schemes(self) -> frozenset[str]:
        """Those of forms alone. Their subdivisions serve the headings of every other scheme."""
        if len(self._snapshot.headings.scheme_names()) < 2:
            return frozenset()
        return _SHARED.get(self._snapshot, (), self._schemes_of_forms)

    def _schemes_of_forms(self) -> frozenset[str]:
        shelves = [shelf[:2] for shelf in self._snapshot.tallies.shelves() if shelf[2] == "live"]
        with_forms = {scheme for scheme, type in shelves if type == "form"}
        return frozenset(with_forms - {scheme for scheme, type in shelves if type != "form"})

    @cached_property
    def only_scheme(self) -> str | None:
        """The scheme that a bare number must mean, if there is no choice."""
        names = set(self._snapshot.headings.scheme_names()) - self.shared_schemes
        return self.scheme or (names.pop() if len(names) == 1 else None)

    def with_id(self, use: Use) -> list[Target]:
        """In each scheme, the records that the `$3` would mean there."""
        heading = use.heading
        link = Link("", "", heading.type, "", heading.key, use.id, system_key(use.system))
        holders = self._snapshot.links.with_id(use.id)
        return [
            self.numbered(found.number)
            for scheme in sorted({holder.scheme for holder in holders})
            if self.scheme in (None, scheme)
            for found in records_with_id(link, scheme, [h for h in holders if h.scheme == scheme])
        ]

    def is_taken(self, record_id: str) -> bool:
        """Whether any scheme has a record with an id like this."""
        return bool(self._snapshot.links.with_id(record_id))

    def with_key(self, key: str, scope: Scope | None = None) -> list[tuple[int, Target]]:
        """Each record that has a form with this match key, and the form's role."""
        forms = self._snapshot.headings.with_key(key, scope or self._scope, _MOST_FORMS)
        return [(form.role, self.numbered(form.record)) for form in forms]

    def with_subdivision(self, key: str) -> list[tuple[int, Target]]:
        """The same, with the shared schemes whichever scheme was chosen."""
        found = self.with_key(key)
        if self.scheme:
            for scheme in sorted(self.shared_schemes - {self.scheme}):
                found += self.with_key(key, Scope("form", scheme))
        return found

    def series(self, key: str) -> list[Target]:
        """The recurring meetings whose heading is this name and a place."""
        scope = self._scope._replace(type="organization")
        forms = self._snapshot.headings.beginning(f"{key} ", scope, _MOST_FORMS)
        # The records of numbered meetings need not even be read.
        placed = (f for f in forms if f.role == HEADING and f.key[len(key) + 1].isalpha())
        found = distinct(self.numbered(form.record) for form in placed)
        return [each for each in found if each.heading and series_key(each.heading) == key]

    def successors(self, target: Target) -> list[Target]:
        """The live records that a deleted or reference record leads to, in any scheme."""
        return [self.numbered(e.record) for e in live_successors(self._snapshot, target.number)]

    def earlier_keys(self, target: Target) -> set[str]:
        """The match keys of the headings that a record had before: by its 836, and by history."""
        records = self._snapshot.records
        versions = records.history(self._snapshot.uris.path(target.reference.uri))
        kept = (stored for stored in versions if stored.version.kind != "duplicate")
        headings = [accepted_heading(stored.record()) for stored in kept]
        former = self._snapshot.reading.authority(self._stored(target.number)).former_headings
        return {heading.key for heading in headings if heading} | set(map(match_key, former))

    def likely(self, heading: Heading) -> tuple[Reference, ...]:
        """What a heading with no record probably means. Only the first `max_sought` are sought."""
        asked = (heading.key, heading.type)
        if asked not in self._sought:
            if len(self._sought) >= self._max_sought:
                self.sought_all = False
                return ()
            found = likely_targets(self._snapshot, heading.label, type=heading.type)
            self._sought[asked] = tuple(r for r in found if self.scheme in (None, r.scheme))
        return self._sought[asked]

    def twins(self, heading: Heading) -> list[Mention]:
        """The records that a new one with this heading would probably duplicate."""
        return likely_twins(self._snapshot, heading.field, self.scheme)

    def _broader(self, uri: str) -> tuple[str, ...]:
        rows = self._snapshot.graph.select("linking/broader", record=[NamedNode(uri)])
        return tuple(intern(row["broader"].value) for row in rows)

    def _stored(self, number: int) -> StoredRecord:
        stored = self._snapshot.records.numbered(number)
        assert stored, "the indexes of a snapshot name only its own records"
        return stored

    def _load(self, number: int) -> Target:
        stored = self._stored(number)
        authority = self._snapshot.reading.authority(stored)
        heading, uri = authority.heading, self._snapshot.uris.of(stored.path)
        accepted = [form.heading for form in authority.parallels] + ([heading] if heading else [])
        variants = [form.heading for form in authority.variants]
        return Target(
            number,
            Reference(stored.id, stored.scheme, uri, heading.label if heading else ""),
            authority.type,
            authority.standing,
            heading,
            subject_system(authority.record),
            frozenset(each.key for each in accepted),
            frozenset(each.key for each in variants),
            tuple((each.key, each.label) for each in (*accepted, *variants)),
        )


def names_agency(use: Use, target: Target) -> bool:
    """Whether the `$3` is the record's very id, with a prefix that no other file shares."""
    wanted = id_key(use.id)
    return wanted == id_key(target.reference.id) and bare_id(wanted) != wanted


def less_homographs(
    holders: Iterable[tuple[int, Target]], key: str, label: str
) -> list[tuple[int, Target]]:
    """Without the records whose form with this key is surely another word: ГАЗ, Газ."""
    return [(role, each) for role, each in holders if each.sameness(key, label) != "different"]


def distinct(targets: Iterable[Target]) -> list[Target]:
    return list({target.number: target for target in targets}.values())

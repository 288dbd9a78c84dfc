"""Ids for records that have no 001. Namesakes share a derived id, so their other fields decide."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Generic, TypeVar

from rubrika.authority.identity import derived_id
from rubrika.authority.particulars import may_be_same, numbered, paired
from rubrika.editing.sync.three_way import last_edits
from rubrika.marc.reading import misreadings, parse
from rubrika.marc.record import Original, Record
from rubrika.skos.uris import record_path
from rubrika.store.ledger.records import Records
from rubrika.store.ledger.versions import DamagedRecordError, StoredRecord

T = TypeVar("T")


@dataclass
class _Family(Generic[T]):
    """The stored records that have one derived id, but for `-2`, `-3`."""

    unclaimed: dict[str, int] = field(default_factory=dict)
    """By id, the hash of the bytes last imported."""
    ids: set[str] = field(default_factory=set)
    doubtful: list[tuple[Original, T]] = field(default_factory=list)
    suffix: int = 1


class Namesakes(Generic[T]):
    """Ask `id_for` of each record; those that it leaves open come out of `matched` at the end."""

    def __init__(
        self,
        records: Records,
        scheme: str,
        seen: Container[str],
        stored_at: Callable[[str, Original], StoredRecord | None],
    ) -> None:
        self._records = records
        self._scheme = scheme
        self._seen = seen
        self._stored_at = stored_at
        self._families: dict[str, _Family[T]] = {}
        self._is_first = not records.count()
        self._returning: list[tuple[str, Record, T]] = []
        self.told_apart: list[str] = []
        """The ids given to records that have a stored record's heading, but are not that one."""

    def id_for(self, record: Record, original: Original, token: T) -> str | None:
        made = derived_id(record)
        if not self._family(made, original).ids:
            former = map(derived_id, misreadings(original))
            made = next((each for each in former if self._is_stored(each)), made)
        family = self._family(made, original)
        for record_id, digest in family.unclaimed.items():
            if digest == hash(original.data) and not self._has_come(record_id):
                del family.unclaimed[record_id]
                return record_id
        if not (family.ids or self._is_first) and made in self._named_here:
            self._returning.append((made, record, token))
            return None
        if not family.unclaimed:
            return self._new_id(made, family)
        family.doubtful.append((original, token))
        return None

    def matched(self, *, is_next_export: bool) -> Iterator[tuple[T, str]]:
        """Each takes the id of the stored namesake that is most like it, if any can be it.

        In the next export of a whole file, a namesake that is left over can only be that one.
        """
        for made, family in self._families.items():
            if not family.doubtful:
                continue
            left = [each for each in family.unclaimed if not self._has_come(each)]
            pairs = self._pairs([parse(original) for original, _ in family.doubtful], left)
            left = [each for each in left if each not in pairs.values()]
            for index, (_, token) in enumerate(family.doubtful):
                if index in pairs:
                    yield token, pairs[index]
                elif is_next_export and left:
                    yield token, left.pop(0)
                else:
                    self.told_apart.append(self._new_id(made, family))
                    yield token, self.told_apart[-1]
        for made, record, token in self._returning:
            ours = (each for each in self._named_here[made] if not self._has_come(each.id))
            same = (s.id for s in ours if may_be_same(record, s.record()))
            yield token, next(same, None) or self._new_id(made, self._families[made])

    @cached_property
    def _named_here(self) -> dict[str, list[StoredRecord]]:
        """The records made or renamed here, by the id that their new heading would give.

        A library system that keeps no 001 drops ours too.
        """
        found = defaultdict(list)
        for path in self._records.ever_edited(self._scheme):
            with suppress(DamagedRecordError):  # this very import may yet repair it
                if stored := self._records.at(path):
                    for made in self._ids_by_heading(stored):
                        found[made].append(stored)
        return found

    def _ids_by_heading(self, stored: StoredRecord) -> set[str]:
        has_own = stored.base and self._imported(stored).record().control("001").strip()
        if has_own or stored.version.kind != "present":
            return set()
        edits = last_edits(self._records, stored) if stored.version.is_local else [stored]
        return {derived_id(each.record()) for each in edits}

    def _family(self, made: str, original: Original) -> _Family[T]:
        if made not in self._families:
            family = self._families[made] = _Family()
            for record_id in (numbered(made, number) for number in count(1)):
                stored = self._stored_at(record_path(self._scheme, record_id), original)
                if stored is None:
                    break
                if stored.version.kind != "withdrawn":
                    family.ids.add(record_id)
                    family.unclaimed[record_id] = hash(self._imported(stored).version.original.data)
        return self._families[made]

    def _imported(self, stored: StoredRecord) -> StoredRecord:
        return self._records.version(base) if (base := stored.version.base) else stored

    def _is_stored(self, made: str) -> bool:
        return bool(self._records.at(record_path(self._scheme, made)))

    def _has_come(self, record_id: str) -> bool:
        return record_path(self._scheme, record_id) in self._seen

    def _new_id(self, made: str, family: _Family[T]) -> str:
        while (record_id := numbered(made, family.suffix)) in family.ids or self._has_come(
            record_id
        ):
            family.suffix += 1
        family.suffix += 1
        return record_id

    def _pairs(self, incoming: list[Record], ids: list[str]) -> dict[int, str]:
        found = {each: self._records.at(record_path(self._scheme, each)) for each in ids}
        return paired(incoming, {id: self._imported(s).record() for id, s in found.items() if s})

"""How many accepted headings a store holds, by type and by scheme."""

from collections import Counter
from dataclasses import dataclass

from rubrika.authority.headings.heading import TYPE_NAMES
from rubrika.store.snapshot import Snapshot


@dataclass(frozen=True)
class Holdings:
    records: int
    """Deleted, reference and explanatory records count here, and nowhere else."""
    by_type: dict[str, int]
    """The most numerous first; a type without headings is absent."""
    by_scheme: dict[str, int]

    @property
    def headings(self) -> int:
        return sum(self.by_scheme.values())


def holdings(snapshot: Snapshot, scheme: str | None = None) -> Holdings:
    """Of one scheme or of all."""
    records = 0
    types = Counter[str](dict.fromkeys(TYPE_NAMES, 0))
    schemes = Counter[str]()
    for (name, entity_type, standing), count in snapshot.tallies.shelves().items():
        if scheme in (None, name):
            records += count
            live = count if standing == "live" else 0
            types[entity_type] += live
            schemes[name] += live
    return Holdings(records, dict((+types).most_common()), dict(sorted(schemes.items())))

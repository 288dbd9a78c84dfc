"""The mix of records in a file, and the loop that makes them."""

from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate

from benchmarks.generator import bodies, persons, places, topics, works
from benchmarks.generator.drafts import Draft, Workbench
from benchmarks.generator.faults import plant, planted
from benchmarks.generator.records import record_of
from rubrika.marc.record import Record

MAX_COUNT = 2_000_000
"""Far beyond this, the rarer heading types would run out of unique headings."""

_PERCENT = {
    persons.add_person: 51,
    persons.add_family: 0.8,
    persons.add_character: 0.2,
    bodies.add_body: 6,
    bodies.add_unit: 4,
    bodies.add_meeting: 1.5,
    bodies.add_trademark: 0.3,
    places.add_region: 0.06,
    places.add_district: 0.4,
    places.add_town: 4.46,
    places.add_earlier_town: 0.5,
    places.add_street: 2,
    places.add_river: 1,
    places.add_structured_place: 0.3,
    places.add_place_of_publication: 0.18,
    topics.add_topic: 14,
    topics.add_subdivided: 6,
    topics.add_form: 0.4,
    topics.add_deleted: 0.5,
    topics.add_reference: 0.3,
    topics.add_explanatory: 0.1,
    works.add_title: 1.5,
    works.add_collective_title: 0.05,
    works.add_name_title: 3.75,
    works.add_name_collective_title: 0.7,
}


def generate(count: int, seed: int = 1, faults: bool = True) -> Iterator[Record]:
    """Exactly `count` authority records, the same for the same arguments.

    Ids run from 1 to `count`, but records leave only roughly in that order. Without `faults`,
    no heading or variant occurs twice and every link resolves and is answered; with them, the
    exceptions are those that `planted` lists.
    """
    if not 0 <= count <= MAX_COUNT:
        raise ValueError(f"count must be between 0 and {MAX_COUNT}, not {count}")
    bench = Workbench(count, seed)
    return (record_of(bench, draft) for draft in _drafts(bench, count, seed, faults))


def _drafts(bench: Workbench, count: int, seed: int, faults: bool) -> Iterator[Draft]:
    """Every maker starts exactly one record, so none can step over the place of a fault."""
    makers, limits = list(_PERCENT), list(accumulate(_PERCENT.values()))
    planned = {fault.serials[0]: fault for fault in planted(count, seed)}
    while bench.started < count:
        if fault := planned.get(bench.started + 1):
            plant(bench, fault, faults)
        else:
            makers[bisect(limits, bench.random() * limits[-1])](bench)
        yield from bench.finished
        bench.finished.clear()
    bench.finish_all()
    yield from bench.finished

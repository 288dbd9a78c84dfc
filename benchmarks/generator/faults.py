"""Where the faults of a file lie, and the records that carry them.

These records are made whether or not faults are wanted, so a faulty file differs from the clean
one of the same size and seed by one 5xx for each fault.
"""

from collections.abc import Iterator
from itertools import pairwise
from random import Random
from typing import Literal, NamedTuple

from benchmarks.generator.bodies import body
from benchmarks.generator.drafts import Workbench, record_id, tracing
from benchmarks.generator.persons import person
from benchmarks.generator.places import town
from benchmarks.generator.topics import topic

STRETCH = 1000
"""Each full stretch of this many records has one broader loop and two orphan links."""

_LONGEST_LOOP = 8
_NEVER_USED = 900_000_000
_PROPOSERS = {"515": town, "500": person, "550": topic, "510": body}


class Fault(NamedTuple):
    """One wrong 5xx: its tag, its `$5`, and whether it has a `$3`.

    It stands in the record `ids[0]`. For a loop, `ids` are all the members; the field that closes
    it has no reciprocal, as when a cataloguer slips, so it is a one-way link as well.
    """

    code: Literal["orphan-link", "broader-loop"]
    serials: range
    tag: str
    relation: str
    by_id: bool

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(map(record_id, self.serials))


def planted(count: int, seed: int = 1) -> list[Fault]:
    """The faults of `generate(count, seed)`, in the order of their ids. No file is generated."""
    return [fault for fault in _plan(count, seed) if fault.serials[-1] <= count]


def plant(bench: Workbench, fault: Fault, faulty: bool) -> None:
    """Make the records of a fault, with the wrong field or without it."""
    propose = _PROPOSERS[fault.tag]
    drafts = [bench.start(lambda: propose(bench)) for _ in fault.serials]
    if fault.code == "orphan-link":
        heading = bench.unique(lambda: propose(bench)).heading
        target_id = record_id(_NEVER_USED + fault.serials[0])
    else:
        # The first record ends the chain on the side where its wrong field will continue it.
        for lower, upper in pairwise(drafts[::-1] if fault.relation == "g" else drafts):
            bench.link(lower, "g", upper)
        heading, target_id = drafts[-1].heading, drafts[-1].id
    if faulty:
        drafts[0].fields.append(tracing(heading, fault.relation, target_id if fault.by_id else ""))
    for draft in drafts:
        bench.finish(draft)


def _plan(count: int, seed: int) -> Iterator[Fault]:
    rng = Random(f"faults {seed}")
    tags = list(_PROPOSERS)
    for number, start in enumerate(range(1, count + 1, STRETCH)):
        slots = range(start, start + STRETCH - _LONGEST_LOOP, _LONGEST_LOOP)
        first, second, third = sorted(rng.sample(slots, 3))
        tag = tags[number % len(tags)]
        members = range(second, second + rng.randint(3, _LONGEST_LOOP))
        yield Fault("orphan-link", range(first, first + 1), tag, "z", by_id=True)
        yield Fault("broader-loop", members, "550", "gh"[number % 2], by_id=rng.random() < 0.7)
        yield Fault("orphan-link", range(third, third + 1), tag, "z", by_id=False)

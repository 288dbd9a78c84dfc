"""Records in the making: unique forms and two-way links, in little memory.

A draft that later records may link to waits in a small pool and is finished when another takes
its place. So both ends of a link are always at hand, and the file can stop after any record.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple
from zlib import crc32

from benchmarks.generator.vocabulary import Vocabulary
from rubrika.marc.record import Field, Subfield

TEXT_ONLY_SHARE = 0.15
POOL_SIZE = 64

_RECIPROCAL = {"g": "h", "a": "b", "f": "e", "z": "z"}
_BITS_PER_RECORD = 128
_FOLDED = bytes.maketrans(
    *(
        letters.encode("cp1251")
        for letters in (
            "ABCDEFGHIJKLMNOPQRSTUVWXYZАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЁё",
            "abcdefghijklmnopqrstuvwxyzабвгдежзийклмнопрстуфхцчшщъыьэюяее",
        )
    )
)
_IGNORED = " ,.;:-()«»".encode("cp1251")


def record_id(serial: int) -> str:
    return f"RU\\GEN\\AUTH\\{serial}"


def plain(tag: str, text: str, kind: str = "") -> Field:
    """A field with only `$a`, after a `$5` if a kind of variant is given."""
    return Field(tag, "  ", (("5", kind), ("a", text)) if kind else (("a", text),))


def tracing(heading: Field, relation: str, target_id: str = "") -> Field:
    """The 5xx that names a heading, by its text alone if no id is given."""
    control: tuple[Subfield, ...] = (("5", relation),)
    if target_id:
        control = (("3", target_id), *control)
    return Field("5" + heading.tag[1:], heading.indicators, control + heading.subfields)


class Forms(NamedTuple):
    """A proposed heading with its proposed variants and forms in other languages."""

    heading: Field
    others: Iterable[Field] = ()


@dataclass(slots=True)
class Draft:
    id: str
    heading: Field
    fields: list[Field] = field(default_factory=list)
    record_type: str = "x"
    deleted: bool = False


class Workbench:
    """What the makers of one file share: chance, words, the forms used so far and the pools."""

    def __init__(self, count: int, seed: int) -> None:
        self.rng = Random(f"records {seed}")
        self.random = self.rng.random
        self.words = Vocabulary(self.rng)
        self.started = 0
        self.finished: list[Draft] = []
        self._pools: dict[str, list[Draft]] = {}
        self._bits = _BITS_PER_RECORD * max(count, 10_000)
        self._used = bytearray(self._bits // 8)

    def between(self, low: int, high: int) -> int:
        """Like `Random.randint`, at a third of its cost."""
        return low + int(self.random() * (high - low + 1))

    def claim(self, form: Field) -> bool:
        """Reserve a form, unless one with the same letters and digits is in use, in any type.

        Only a bit per hash is kept: a few free forms are refused, but a used one never passes.
        """
        skipped = "1578b" if form.tag[1:] in ("00", "40", "45") and form.first("g") else "1578"
        text = "".join([value for code, value in form.subfields if code not in skipped])
        byte, bit = divmod(
            crc32(text.encode("cp1251").translate(_FOLDED, _IGNORED)) % self._bits, 8
        )
        if self._used[byte] >> bit & 1:
            return False
        self._used[byte] |= 1 << bit
        return True

    def unique(self, propose: Callable[[], Forms]) -> Forms:
        """Ask for proposals until one has a free heading, and reserve that."""
        while not self.claim((forms := propose()).heading):
            pass
        return forms

    def start(self, propose: Callable[[], Forms]) -> Draft:
        """Begin the next record, with a free heading and those of its other forms that are free."""
        heading, others = self.unique(propose)
        self.started += 1
        return Draft(record_id(self.started), heading, list(filter(self.claim, others)))

    def link(self, source: Draft, relation: str, target: Draft) -> None:
        """Write a 5xx in both records; `relation` says what the target is to the source."""
        by_id = self.random() >= TEXT_ONLY_SHARE
        source.fields.append(tracing(target.heading, relation, target.id if by_id else ""))
        target.fields.append(
            tracing(source.heading, _RECIPROCAL[relation], source.id if by_id else "")
        )

    def pick(self, pool: str, chance: float = 1) -> Draft | None:
        """With this chance, a draft that waits in the pool, if any does."""
        drafts = self._pools.get(pool)
        if drafts and self.random() < chance:
            return drafts[int(self.random() * len(drafts))]
        return None

    def keep(self, pool: str, draft: Draft) -> None:
        """Let later records link to a draft. A full pool finishes another one to make room."""
        drafts = self._pools.setdefault(pool, [])
        if len(drafts) < POOL_SIZE:
            drafts.append(draft)
        else:
            place = int(self.random() * POOL_SIZE)
            self.finish(drafts[place])
            drafts[place] = draft

    def finish(self, draft: Draft) -> None:
        self.finished.append(draft)

    def finish_all(self) -> None:
        while self._pools:
            self.finished += self._pools.popitem()[1]

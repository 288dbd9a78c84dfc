"""Private fields: cataloguers' names and notes, which no public output may show."""

import re
from collections.abc import Iterable

from rubrika.errors import InputError
from rubrika.language import Text
from rubrika.marc.record import Record

DEFAULT_PRIVATE_FIELDS = ("820", "830", "9xx")

_ALL_TAGS = [f"{number:03}" for number in range(1000)]
_BAD_PATTERN = Text(
    "«{pattern}» нельзя сделать служебным полем: нужна метка вида 830 или 9xx, кроме 001 и 2xx.",
    '"{pattern}" cannot be a private field: give a tag such as 830 or 9xx, but not 001 or 2xx.',
)


class PrivateFields:
    """A set of tags, each given whole or with `x` for any digit."""

    def __init__(self, patterns: Iterable[str] = DEFAULT_PRIVATE_FIELDS) -> None:
        self.patterns = tuple(sorted({pattern.strip().lower() for pattern in patterns}))
        tags: set[str] = set()
        for pattern in self.patterns:
            valid = re.fullmatch("[013-9][0-9x]{2}", pattern)
            fitting = (
                set(filter(re.compile(pattern.replace("x", ".")).match, _ALL_TAGS))
                if valid
                else set()
            )
            if not fitting or "001" in fitting:
                raise InputError(_BAD_PATTERN.format(pattern=pattern))
            tags |= fitting
        self.tags = frozenset(tags)

    def public(self, record: Record) -> Record:
        """The record without its private fields: the very same object if it has none."""
        fields = tuple([field for field in record.fields if field.tag not in self.tags])
        if len(fields) == len(record.fields):
            return record
        repairs = tuple(repair for repair in record.repairs if repair.tag not in self.tags)
        return Record(record.leader, fields, repairs)

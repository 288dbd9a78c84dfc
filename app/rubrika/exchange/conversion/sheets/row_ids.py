"""Ids for rows that have none. Namesakes keep theirs however the sheet is sorted or cut."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from itertools import count

from rubrika.authority.identity import derived_id
from rubrika.authority.particulars import numbered, paired
from rubrika.errors import LimitError
from rubrika.language import Text
from rubrika.marc.record import Record

Stored = Callable[[str], Record | None]
"""Gives the record that an earlier import left under an id."""

_MOST_PAIRS = 250_000
_TOO_MANY = Text(
    "строк с одним и тем же заголовком слишком много ({count}), чтобы узнать их без столбца "
    "«Идентификатор»",
    "too many rows have one heading ({count}) to be recognised without a column Id",
)


def families(rows: dict[int, Record]) -> dict[str, dict[int, Record]]:
    """The rows by the id that their heading gives."""
    found: defaultdict[str, dict[int, Record]] = defaultdict(dict)
    for position, record in rows.items():
        found[derived_id(record)][position] = record
    return found


def ids_in(
    made: str, rows: dict[int, Record], stored: Stored, taken: Container[str]
) -> Iterator[tuple[int, str]]:
    """Each row of a family with its id: a stored namesake's if it can be that one, else a new one.

    Where one row and one record are left over, the row is that record, corrected.
    """
    known: dict[str, Record] = {}
    for number in count(1):
        record_id = numbered(made, number)
        if record_id not in taken:
            if not (record := stored(record_id)):
                break
            known[record_id] = record
    if len(rows) * len(known) > _MOST_PAIRS:
        raise LimitError(_TOO_MANY.format(count=len(rows)))
    fresh = (each for n in count(number) if (each := numbered(made, n)) not in taken)
    pairs = {}
    if known and len(rows) + len(known) > 2:
        comparable = {record_id: _comparable(record) for record_id, record in known.items()}
        pairs = paired(list(map(_comparable, rows.values())), comparable)
    left = list(known.keys() - pairs.values())
    spare = iter(left) if len(left) == len(rows) - len(pairs) == 1 else fresh
    for index, position in enumerate(rows):
        yield position, pairs.get(index) or next(spare)


def _comparable(record: Record) -> Record:
    """A row knows its links by their text alone."""
    fields = (
        each._replace(tag="500", subfields=tuple(s for s in each.subfields if s[0] != "3"))
        if each.tag[0] == "5"
        else each
        for each in record.fields
    )
    return record._replace(fields=tuple(fields))

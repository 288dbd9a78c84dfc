"""Boolean search over live records, without guesses and with a true count: what SRU needs.

A record meets a condition on words if it has them in any of its forms. Build conditions with the
functions here, and join them with `AllOf`, `AnyOf` and `Without`.
"""

from typing import NamedTuple

from rubrika.authority.identity import id_key
from rubrika.authority.keys import match_key
from rubrika.lookup.request import checked_number, storable
from rubrika.store.snapshot import Snapshot
from rubrika.store.word_query import (
    AllOf,
    AnyOf,
    Condition,
    InScheme,
    Meeting,
    Near,
    Numbered,
    OfType,
    Without,
    Words,
)

__all__ = [
    "EVERYTHING",
    "AllOf",
    "AnyOf",
    "Condition",
    "InScheme",
    "Meeting",
    "OfType",
    "Selection",
    "Without",
    "has_form",
    "has_id",
    "has_words",
    "select",
]

EVERYTHING = AllOf(())


class Selection(NamedTuple):
    total: int
    paths: list[str]
    """A page of the records, in the order they first came."""


def has_words(text: str, *, truncated: bool = False) -> Condition:
    """Every word of the text; with `truncated`, the last as a beginning. No words match nothing."""
    words = match_key(text).split()
    parts: list[Condition] = [Words(frozenset([word])) for word in words]
    if truncated and words:
        parts[-1] = Near(words[-1], beginning=True)
    return AllOf(tuple(parts)) if parts else AnyOf(())


def has_form(snapshot: Snapshot, text: str) -> Condition:
    """The whole text as the heading, a parallel or a variant."""
    return Numbered(frozenset(snapshot.headings.live_with_key(match_key(text) or storable(text))))


def has_id(snapshot: Snapshot, record_id: str) -> Condition:
    found = snapshot.headings.with_id(storable(record_id))
    return Numbered(frozenset(e.record for e in found if id_key(e.id) == id_key(record_id)))


def select(
    snapshot: Snapshot, condition: Condition, *, limit: int = 10, offset: int = 0
) -> Selection:
    """The caller caps `limit`; 0 gives the count alone."""
    total, records = snapshot.words.records(
        condition, checked_number("limit", limit), checked_number("offset", offset)
    )
    return Selection(total, [entity.path for entity in snapshot.headings.entities(records)])

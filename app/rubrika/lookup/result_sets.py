"""The records of a boolean search in a useful order: those that a term names come first."""

from collections.abc import Sequence

from rubrika.authority.keys import match_key
from rubrika.lookup.selecting import (
    AllOf,
    AnyOf,
    Condition,
    Selection,
    Without,
    has_form,
    select,
)
from rubrika.store.forms import VARIANT
from rubrika.store.heading_index import Scope
from rubrika.store.snapshot import Snapshot
from rubrika.store.word_query import Numbered

_MOST_NAMESAKES = 200


def is_at(snapshot: Snapshot, uri: str) -> Condition:
    """The record with this URI."""
    path = snapshot.uris.path(uri)
    entity = snapshot.headings.at(path) if path != uri else None
    return Numbered(frozenset([entity.record] if entity else []))


def has_form_beginning(snapshot: Snapshot, text: str, most: int) -> Condition | None:
    """A heading, parallel or variant that begins so. `None` if more than `most` forms do."""
    found = snapshot.headings.beginning(match_key(text), Scope(), most + 1)
    records = [form.record for form in found if form.role <= VARIANT]
    return Numbered(frozenset(records)) if len(records) <= most else None


def select_ranked(
    snapshot: Snapshot, condition: Condition, terms: Sequence[str], *, limit: int, offset: int
) -> Selection:
    """What `select` finds, in three runs, each in the order the records first came.

    First are the records that have a term as a whole form, then those that have it as a name with
    a category or qualifiers, then the rest. So "Москва" does not lie behind its streets.
    """
    whole = AnyOf(tuple(has_form(snapshot, term) for term in terms))
    named = AnyOf(tuple(_has_name(snapshot, term) for term in terms))
    runs = (
        AllOf((whole, condition)),
        Without(AllOf((named, condition)), whole),
        Without(condition, AnyOf((whole, named))),
    )
    total = 0
    paths: list[str] = []
    for run in runs:
        found = select(snapshot, run, limit=limit - len(paths), offset=max(offset - total, 0))
        total += found.total
        paths += found.paths
    return Selection(total, paths)


def _has_name(snapshot: Snapshot, text: str) -> Condition:
    found = snapshot.headings.with_name(match_key(text), Scope(), _MOST_NAMESAKES)
    return Numbered(frozenset(form.record for form in found if form.role <= VARIANT))

"""Lookup: from whatever a reader types to accepted headings, best first."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from rubrika.language import Language, Text
from rubrika.lookup.matching.found import Found, Via, once_each
from rubrika.lookup.matching.literal_tiers import BATCHES, Match
from rubrika.lookup.matching.tier_order import Finder, TooSlowError
from rubrika.settings import Settings
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.snapshot import Snapshot
from rubrika.views.references import Reference, Summary, links_of, summaries_by_number
from rubrika.views.request_limits import (
    DEFAULTS,
    checked_number,
    checked_scope,
    checked_text,
    page_size,
)

__all__ = [
    "Hit",
    "Hits",
    "Picked",
    "Suggestion",
    "Suggestions",
    "TooSlowError",
    "matching_uris",
    "pick",
    "search",
    "search_exactly",
    "suggest",
]

_ALL_BATCHES = (*BATCHES, *(4000 << doubling for doubling in range(14)))
_RELATIONS = ("broader", "narrower", "related")
_MAYBE = Text("возможно", "possibly")
_WITHOUT = Text("возможно; не учтено: {words}", "possibly; left out: {words}")


@dataclass(frozen=True)
class Suggestion(Summary):
    """A record to use, and how the text led to it. `label` is its accepted heading."""

    matched: str
    via: Via
    match: Match
    guess: bool
    """The text may mean something else: show the hit as "возможно"."""
    unmatched: list[str]
    """The words of the text that the hit does not account for. With any, it is a guess."""
    whole: bool
    """The text gives the whole name, not just a part of it."""

    def doubt(self, language: Language) -> str:
        """What to tell a reader of a guess; empty for any other hit."""
        said = _WITHOUT.format(words=", ".join(self.unmatched)) if self.unmatched else _MAYBE
        return said.say(language) if self.guess else ""


@dataclass(frozen=True)
class Hit(Suggestion):
    """A suggestion with its links. `more_links` says that some list was cut short."""

    broader: list[Reference]
    narrower: list[Reference]
    related: list[Reference]
    more_links: bool


@dataclass(frozen=True)
class Suggestions:
    """`next_offset` is where the next page starts, if there is one."""

    hits: list[Suggestion]
    next_offset: int | None


@dataclass(frozen=True)
class Hits:
    """`next_offset` is where the next page starts, if there is one."""

    hits: list[Hit]
    next_offset: int | None


class Picked(NamedTuple):
    """A page of records that the indexes have found, and the graph has yet to name."""

    found: list[Found]
    next_offset: int | None

    @property
    def records(self) -> list[int]:
        return [each.record for each in self.found]

    def as_suggestions(self, snapshot: Snapshot, _settings: Settings) -> Suggestions:
        return Suggestions(_suggestions(snapshot, self.found), self.next_offset)

    def as_plain(self, snapshot: Snapshot, _settings: Settings) -> dict[str, Any]:
        """The fields of `as_suggestions`, for one who would only write them out as JSON."""
        return {"hits": _fields(snapshot, self.found), "next_offset": self.next_offset}

    def as_hits(self, snapshot: Snapshot, settings: Settings) -> Hits:
        named = _suggestions(snapshot, self.found)
        return Hits(_with_links(snapshot, named, settings.max_hit_links), self.next_offset)


def pick(
    snapshot: Snapshot,
    text: str,
    type: str | None = None,
    scheme: str | None = None,
    limit: int = 10,
    offset: int = 0,
    settings: Settings = DEFAULTS,
    *,
    quick: bool = False,
) -> Picked:
    """A page of records, each once, in an order that depends on the store's content alone.

    With `quick`, it gives the same page from the cheap tiers, or raises `TooSlowError` before the
    first costly one. A server can answer most keystrokes at once, and ask again elsewhere.
    """
    text, scope = checked_text(text, settings), checked_scope(snapshot, type, scheme)
    finder = Finder(snapshot, text, scope, "quick" if quick else "full")
    depth = settings.max_lookup_depth
    start = min(checked_number("offset", offset), depth)
    end = min(start + page_size(limit, settings), depth)
    found = list(islice(once_each(finder.everything()), start, min(end + 1, depth)))
    page = found[: end - start]
    return Picked(page, end if len(found) > len(page) else None)


def suggest(
    snapshot: Snapshot,
    text: str,
    *,
    type: str | None = None,
    scheme: str | None = None,
    limit: int = 10,
    offset: int = 0,
    settings: Settings = DEFAULTS,
) -> Suggestions:
    """The page that `pick` gives, with each record's heading."""
    picked = pick(snapshot, text, type, scheme, limit, offset, settings)
    return picked.as_suggestions(snapshot, settings)


def search(
    snapshot: Snapshot,
    text: str,
    *,
    type: str | None = None,
    scheme: str | None = None,
    limit: int = 10,
    offset: int = 0,
    settings: Settings = DEFAULTS,
) -> Hits:
    """The same, with each record's links too."""
    return pick(snapshot, text, type, scheme, limit, offset, settings).as_hits(snapshot, settings)


def search_exactly(
    snapshot: Snapshot,
    text: str,
    *,
    type: str | None = None,
    scheme: str | None = None,
    limit: int = 10,
    settings: Settings = DEFAULTS,
) -> list[Suggestion]:
    """The live records that have the text's match key as their heading, a parallel or a variant."""
    finder = Finder(snapshot, checked_text(text, settings), checked_scope(snapshot, type, scheme))
    return _suggestions(snapshot, islice(once_each(finder.literal()), page_size(limit, settings)))


def matching_uris(snapshot: Snapshot, text: str, *, settings: Settings = DEFAULTS) -> Iterator[str]:
    """Every record that lookup finds without guessing, best first, each once. It reads lazily."""
    finder = Finder(snapshot, checked_text(text, settings), Scope(), "no-guesses", _ALL_BATCHES)
    records = (each.record for each in once_each(finder.everything()))
    while batch := list(islice(records, 100)):
        yield from (snapshot.uris.of(each.path) for each in snapshot.headings.entities(batch))


def _suggestions(snapshot: Snapshot, found: Iterable[Found]) -> list[Suggestion]:
    return [Suggestion(**each) for each in _fields(snapshot, list(found))]


def _fields(snapshot: Snapshot, page: list[Found]) -> list[dict[str, Any]]:
    named = summaries_by_number(snapshot, [each.record for each in page])
    return [
        {
            **vars(name),
            "matched": each.matched,
            "via": each.via,
            "match": each.match,
            "guess": each.is_guess,
            "unmatched": list(each.unmatched),
            "whole": each.whole,
        }
        for each, name in zip(page, named, strict=True)
    ]


def _with_links(snapshot: Snapshot, page: Sequence[Suggestion], most: int) -> list[Hit]:
    links = links_of(snapshot, [each.uri for each in page], _RELATIONS, most + 1)
    hits = []
    for each in page:
        broader, narrower, related = (links.get((each.uri, name), []) for name in _RELATIONS)
        hits.append(
            Hit(
                **vars(each),
                broader=broader[:most],
                narrower=narrower[:most],
                related=related[:most],
                more_links=max(map(len, (broader, narrower, related))) > most,
            )
        )
    return hits

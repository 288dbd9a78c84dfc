"""The hierarchy, one level or one path at a time, so that a loop in it can do no harm."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Literal

from pyoxigraph import NamedNode

from rubrika.settings import Settings
from rubrika.skos.terms import expand
from rubrika.store.derived.graph import bound
from rubrika.store.generation_cache import PerGeneration
from rubrika.store.snapshot import Snapshot
from rubrika.views.references import Reference, limited, links_of, references
from rubrika.views.request_limits import DEFAULTS, checked_number, checked_scope

_SMALL_LEVEL = 200
_MOST_PATHS = 4
_TOP, _NARROWER = (NamedNode(expand(name)) for name in ("skos:hasTopConcept", "skos:narrower"))
_LARGE_LEVELS: PerGeneration[list[str]] = PerGeneration(8)


@dataclass(frozen=True)
class Node:
    record: Reference
    has_narrower: bool


@dataclass(frozen=True)
class Level:
    """A page of the headings under one heading, or at the top, in filing order."""

    nodes: list[Node]
    total: int
    next_offset: int | None
    is_cut: bool
    """There are more than `max_tree_branch`, and the rest are left out."""


@dataclass(frozen=True)
class Path:
    """Headings from the highest down to the one just above a record."""

    steps: list[Reference]
    end: Literal["top", "loop", "cut"]
    """Why it goes no higher."""


def top_level(
    snapshot: Snapshot,
    scheme: str | None = None,
    *,
    offset: int = 0,
    limit: int = 100,
    settings: Settings = DEFAULTS,
) -> Level:
    """The headings that have narrower ones and no broader one."""
    scheme = checked_scope(snapshot, None, scheme).scheme
    above = tuple(map(snapshot.uris.of, [scheme] if scheme else snapshot.records.schemes()))
    return _level(snapshot, above, _TOP, offset, limit, settings.max_tree_branch)


def level_under(
    snapshot: Snapshot,
    uri: str,
    *,
    offset: int = 0,
    limit: int = 100,
    settings: Settings = DEFAULTS,
) -> Level:
    """A record's narrower headings."""
    return _level(snapshot, (uri,), _NARROWER, offset, limit, settings.max_tree_branch)


def paths_to_top(snapshot: Snapshot, uri: str, *, settings: Settings = DEFAULTS) -> list[Path]:
    """The first few ways up from a record; none if it has no broader heading."""

    @cache
    def above(uri: str) -> list[Reference]:
        return links_of(snapshot, [uri], ["broader"], _MOST_PATHS).get((uri, "broader"), [])

    def climbing() -> Iterator[Path]:
        # Every step either ends a path or makes it longer, so the work is paths times depth.
        waiting = [[parent] for parent in reversed(above(uri)) if parent.uri != uri]
        while waiting:
            steps = waiting.pop()
            passed = {uri, *(step.uri for step in steps)}
            parents = above(steps[0].uri)
            onward = [parent for parent in parents if parent.uri not in passed]
            if not onward:
                yield Path(steps, "loop" if parents else "top")
            elif len(steps) >= settings.max_path_depth:
                yield Path(steps, "cut")
            else:
                waiting += ([parent, *steps] for parent in reversed(onward))

    return list(islice(climbing(), _MOST_PATHS))


def _level(
    snapshot: Snapshot, above: tuple[str, ...], link: NamedNode, offset: int, limit: int, most: int
) -> Level:
    """The index sorts a level, a large one once for each generation; only the page is named."""

    def filed(count: int) -> list[str]:
        query = bound(limited("lookup/level", count), above=map(NamedNode, above), property=[link])
        paths = [snapshot.uris.path(row[0].value) for row in snapshot.graph.select_text(query)]
        return snapshot.headings.in_filing_order(paths)

    paths = filed(_SMALL_LEVEL + 1)
    if len(paths) > _SMALL_LEVEL:
        paths = _LARGE_LEVELS.get(snapshot, (above, most), lambda: filed(most + 1))
    total = min(len(paths), most)
    end = min(checked_number("offset", offset) + limit, total)
    page = references(snapshot, paths[offset:end])
    below = links_of(snapshot, [each.uri for each in page], ["narrower"], 1)
    nodes = [Node(each, (each.uri, "narrower") in below) for each in page]
    return Level(nodes, total, end if end < total else None, len(paths) > most)

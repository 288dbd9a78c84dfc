"""Describes a draft with the same queries as a stored record, so their cards cannot differ."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy

import pyoxigraph as ox

from rubrika.checks.drafts import Verdict
from rubrika.lookup.description import Description, describe
from rubrika.settings import Settings
from rubrika.store.graph import Graph
from rubrika.store.snapshot import Snapshot


class _GraphInMemory(Graph):
    def __init__(self, engine: ox.Store) -> None:
        self._engine = engine

    @contextmanager
    def engine(self) -> Iterator[ox.Store]:
        yield self._engine


def describe_draft(snapshot: Snapshot, verdict: Verdict, settings: Settings) -> Description:
    """What the record's description would be once it is saved."""
    as_if_saved = copy(snapshot)
    as_if_saved.graph = _GraphInMemory(verdict.graph)
    description = describe(as_if_saved, verdict.record.path, settings=settings)
    assert description, "a draft's graph holds the draft"
    return description

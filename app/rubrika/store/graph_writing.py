"""Writes the graph of a generation that is not yet published.

An Oxigraph store has no `close`: each function here drops its own before it returns.
"""

import io
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO, cast

import pyoxigraph as ox

from rubrika.store.graph import Graph

_FORMAT = ox.RdfFormat.N_TRIPLES


def _quads(triples: Collection[str]) -> Iterator[ox.Quad]:
    return ox.parse("".join(triples), _FORMAT, lenient=True)


def clone(graph: Graph, folder: Path) -> None:
    """A copy that shares the graph's files through hard links."""
    with graph.engine() as engine:
        engine.backup(folder)


def apply(folder: Path, removed: Collection[str], added: Collection[str]) -> None:
    engine = ox.Store(folder)
    try:
        for quad in _quads(removed):
            engine.remove(quad)
        engine.extend(_quads(added))
        engine.flush()
    finally:
        del engine  # a traceback would keep it open


def load(folder: Path, files: Iterator[Path]) -> None:
    """Makes a graph from files of N-Triples, removing each when it has been read."""
    engine = ox.Store(folder)
    try:
        engine.bulk_load(cast(IO[bytes], _Joined(files)), _FORMAT, lenient=True)
        # Left to itself, the compaction would start again at every later small change.
        engine.optimize()
        engine.flush()
    finally:
        del engine


def loading_service(messages: Iterator[Path | None]) -> Iterator[None]:
    """`load` in a helper process. The messages are the folder, the files, and `None`."""
    folder = cast(Path, next(messages))
    load(folder, cast(Iterator[Path], iter(messages.__next__, None)))
    yield None


class _Joined:
    """Files that may not exist yet, read as one stream."""

    def __init__(self, files: Iterator[Path]) -> None:
        self._files = files
        self._current = io.BytesIO()

    def read(self, size: int) -> bytes:
        while not (data := self._current.read(size)):
            path = next(self._files, None)
            if path is None:
                break
            self._current = io.BytesIO(path.read_bytes())
            path.unlink()
        return data

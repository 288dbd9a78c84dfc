"""Writes the graph of a generation that is not yet published."""

import io
from collections.abc import Callable, Collection, Iterator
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
    def work(engine: ox.Store) -> None:
        for quad in _quads(removed):
            engine.remove(quad)
        engine.extend(_quads(added))

    _write(folder, work)


def load(folder: Path, files: Iterator[Path]) -> None:
    """Makes a graph from files of N-Triples, removing each when it has been read."""

    def work(engine: ox.Store) -> None:
        engine.bulk_load(cast(IO[bytes], _Joined(files)), _FORMAT, lenient=True)
        # Left to itself, the compaction would start again at every later small change.
        engine.optimize()

    _write(folder, work)


def _write(folder: Path, work: Callable[[ox.Store], None]) -> None:
    """An Oxigraph store has no `close`: it is closed when this returns. Failures are `OSError`."""
    try:
        engine = ox.Store(folder)
        work(engine)
        engine.flush()
    except RuntimeError as error:
        raise OSError(str(error)) from None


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

"""Keeps a server's findings up to date without taking time from its lookups."""

import sqlite3
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from rubrika.checks.cache.files import FOLDER, Cache
from rubrika.checks.cache.listing import Listing
from rubrika.checks.rulebook import Rulebook
from rubrika.errors import StoreError
from rubrika.language import Text
from rubrika.processes import Worker, give_way
from rubrika.settings import Settings
from rubrika.store.snapshot import Snapshot
from rubrika.store.store import Store

_MOST_WAITING = 8
_SMALL_STORE = 5000
_LOCK = "checking.lock"
_LONGEST_CHECK = 3600

_NOT_KEPT = Text(
    "Не удалось сохранить результаты проверки; возможно, на диске нет места.",
    "The findings could not be kept; the disk may be full.",
)


class Latest(NamedTuple):
    listing: Listing
    """The caller closes it."""
    current: bool
    """Whether it describes the store as it was when it was asked for, or later."""


class _Refresh(threading.Thread):
    """One run of all checks, in a process of its own."""

    def __init__(self, settings: Settings, rulebook: Rulebook, folder: Path) -> None:
        super().__init__(daemon=True)
        self.digest = rulebook.digest
        self.began = time.monotonic()
        self.error: Exception | None = None
        self.worker = Worker(_refresh)
        self._job = (settings, rulebook, folder)
        self.start()

    def run(self) -> None:
        try:
            self.worker.send(self._job)
            self.worker.receive()
        except Exception as error:
            self.error = error
        finally:
            self.worker.kill()


class Refresher:
    """Safe to share between threads. It runs one refresh at a time, and only when asked."""

    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._settings = settings
        self._lock = threading.Lock()
        self._waiting = threading.Semaphore(_MOST_WAITING)
        self._running: _Refresh | None = None
        self._spare: tempfile.TemporaryDirectory[str] | None = None

    def latest(self, rulebook: Rulebook, wait: float, first_wait: float = 0) -> Latest | None:
        """The current findings if they can be had in `wait` seconds, else the newest there are.

        When there are none at all it waits up to `first_wait`, and then gives None. Either way
        the refresh goes on. Only a few callers wait at once: lookups need the server's threads.
        """
        if not self._waiting.acquire(blocking=False):
            return self._latest(rulebook, 0, 0)
        try:
            return self._latest(rulebook, wait, max(wait, first_wait))
        finally:
            self._waiting.release()

    def _latest(self, rulebook: Rulebook, wait: float, first_wait: float) -> Latest | None:
        began = time.monotonic()
        asked: int | None = None
        while True:
            with self._store.snapshot() as snapshot:
                asked = snapshot.generation if asked is None else asked
                listing = self._newest(snapshot, rulebook)
            if listing and (
                listing.token == snapshot.token or asked <= listing.generation < snapshot.generation
            ):
                return Latest(listing, current=True)
            refresh = self._refreshing(rulebook)
            # A refresh that has already outlasted the wait is a long one.
            until = min(began, refresh.began) + wait if listing else began + first_wait
            if (left := until - time.monotonic()) <= 0:
                return Latest(listing, current=False) if listing else None
            if listing:
                listing.close()
            refresh.join(left)
            if refresh.error and refresh.digest == rulebook.digest:
                raise refresh.error

    def _newest(self, snapshot: Snapshot, rulebook: Rulebook) -> Listing | None:
        beside = Cache(snapshot, rulebook)
        spare = Cache(snapshot, rulebook, Path(self._spare.name)) if self._spare else beside
        return beside.current() or spare.latest() or beside.latest()

    def close(self) -> None:
        with self._lock:
            if self._running:
                self._running.worker.kill()
            if self._spare:
                self._spare.cleanup()

    def _refreshing(self, rulebook: Rulebook) -> _Refresh:
        with self._lock:
            if not (self._running and self._running.is_alive()):
                self._running = _Refresh(self._settings, rulebook, self._folder())
            return self._running

    def _folder(self) -> Path:
        """Beside the generations; a temporary one where the store's folder cannot be written."""
        folder = self._store.folder / FOLDER
        if not self._spare:
            try:
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                self._spare = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        return Path(self._spare.name) if self._spare else folder


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """A server's processes share their findings, so the second to want them waits for the first."""
    with ExitStack() as stack:
        with suppress(sqlite3.Error):  # without the lock the work is only done twice
            lock = stack.enter_context(closing(sqlite3.connect(folder / _LOCK, _LONGEST_CHECK)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        yield


def _refresh(messages: Iterator[Any]) -> Iterator[None]:
    """The helper process. It ends when the server does, and a long run gives way to lookups."""
    settings, rulebook, folder = next(messages)
    threading.Thread(target=next, args=(messages,), daemon=True).start()
    with _alone_in(folder), closing(Store(settings)) as store, store.snapshot() as snapshot:
        if snapshot.records.count() > _SMALL_STORE:
            give_way()
        cache = Cache(snapshot, rulebook, folder)
        cache.listing().close()
        if not (kept := cache.latest()) or kept.generation < snapshot.generation:
            raise StoreError(_NOT_KEPT)
    yield None

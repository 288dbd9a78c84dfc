"""A store: a folder that any number of readers and one writer at a time share."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from rubrika.authority.privacy import PrivateFields
from rubrika.errors import BusyError, NotFoundError, RubrikaError, StoreError
from rubrika.language import Text
from rubrika.progress import Progress, silent
from rubrika.settings import Settings
from rubrika.skos.uris import checked_base_uri
from rubrika.store.change import Change
from rubrika.store.connections import Connections
from rubrika.store.derived import generations
from rubrika.store.derived.generations import Generation, UnusableGenerationError
from rubrika.store.ledger import database
from rubrika.store.mirror import Mirror, is_read_only
from rubrika.store.snapshot import Snapshot

_UNREADABLE = Text(
    "Не удалось прочитать хранилище {path}: {cause}.", "The store {path} cannot be read: {cause}."
)
_UNWRITABLE = Text(
    "Не удалось записать в хранилище {path}: {cause}. Оно осталось прежним.",
    "The store {path} cannot be written: {cause}. It is as it was.",
)
_READ_ONLY = Text("оно доступно только для чтения", "it is read-only")
_REBUILDING = Text(
    "Граф или указатели повреждены и строятся заново. Повторите запрос позже.",
    "The graph or an index is damaged and is being rebuilt. Ask again later.",
)


class NotOpenError(Exception):
    """A snapshot would first have to open the store, or a newer generation, or to rebuild it."""


class Store:
    """Safe to share between threads. Making this object touches nothing on disk.

    The `base_uri` and `private_fields` settings count only when the first write makes the store.
    A server gives `patience`: the seconds that a reader waits for damaged data to be rebuilt.
    """

    def __init__(
        self, settings: Settings, progress: Progress = silent, *, patience: float | None = None
    ) -> None:
        self.folder = settings.store.absolute()
        self.progress = progress
        self.writer_wait = settings.writer_wait
        self._first_state = database.State(
            0,
            "",
            checked_base_uri(settings.base_uri),
            PrivateFields(settings.private_fields).patterns,
        )
        self._patience = patience
        self._connections: Connections | None = None
        self._generation: Generation | None = None
        self._rebuilder: threading.Thread | None = None
        self._opening = threading.Lock()
        self._swept = False

    def exists(self) -> bool:
        try:
            with self.ledger():
                return True
        except NotFoundError:
            return False

    def make(self) -> None:
        """Makes an empty store, unless there is one."""
        if not self.exists():
            with self.change() as change:
                change.commit("make")

    def close(self) -> None:
        """Lets go of every file. The store opens again when it is next used."""
        if self._connections:
            self._connections.close()
        self._generation = self._connections = None

    def holds_current_generation(self) -> bool:
        """False once a write has replaced the one that it has open, or the store has gone."""
        held = self._generation
        with suppress(RubrikaError), self.ledger() as db:
            return bool(held and held.state == database.read_state(db))
        return False

    @contextmanager
    def snapshot(self) -> Iterator[Snapshot]:
        """The store as it is now. Derived data that is missing or unfit is rebuilt first."""
        connections = self._readable()
        with self._failing(_UNREADABLE), connections.reading() as db:
            yield Snapshot(self.folder, db, self._begin_reading(connections, db))

    @contextmanager
    def open_snapshot(self) -> Iterator[Snapshot]:
        """For an event loop: the same as `snapshot` if that needs no wait, else `NotOpenError`."""
        connections, held = self._connections, self._generation
        is_behind = isinstance(connections, Mirror) and not connections.is_current()
        if is_behind or not (connections and held):
            raise NotOpenError
        with self._failing(_UNREADABLE), connections.reading(mapped=True) as db:
            db.execute("BEGIN")
            if database.read_state(db) != held.state or not held.is_standing():
                raise NotOpenError
            yield Snapshot(self.folder, db, held)

    @contextmanager
    def change(self, *, make: bool = True) -> Iterator[Change]:
        """Waits for the writer lock. Leaving the block without a commit changes nothing.

        With `make`, a store that is not there is made. Without it, the store must be there, and
        `Change.links` is sure to be fit to read.
        """
        connections = self._writable()
        if not make:
            with self.snapshot():
                pass
        with self._change(connections) as change:
            yield change

    @contextmanager
    def ledger(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """The ledger alone, for the tables from which nothing is derived.

        Reading never waits. A write takes the writer lock, and is committed when the block ends.
        """
        connections = self._writable() if write else self._readable()
        with self._failing(_UNWRITABLE if write else _UNREADABLE), connections.reading() as db:
            if write:
                with connections.writing() as writer:
                    yield writer
                    writer.execute("COMMIT")
            else:
                yield db

    def _readable(self) -> Connections:
        found = self._connections
        if found and (not isinstance(found, Mirror) or found.is_current()):
            return found
        with self._opening, self._failing(_UNREADABLE, OSError):
            if not self._connections or self._connections is found:
                kind = Mirror if is_read_only(self.folder) else Connections
                self._connections, self._generation = kind(self.folder, self.writer_wait), None
            return self._connections

    def _writable(self) -> Connections:
        if is_read_only(self.folder):
            raise StoreError(_UNWRITABLE.format(path=self.folder, cause=_READ_ONLY))
        if isinstance(self._connections, Mirror):
            self.close()
        return self._readable()

    @contextmanager
    def _failing(self, text: Text, *also: type[Exception]) -> Iterator[None]:
        kinds: tuple[type[Exception], ...] = (sqlite3.DatabaseError, *also)
        try:
            yield
        except kinds as error:
            raise StoreError(text.format(path=self.folder, cause=_cause(error))) from error

    @contextmanager
    def _change(self, connections: Connections) -> Iterator[Change]:
        folder = connections.folder
        try:
            with self._failing(_UNWRITABLE, OSError):
                folder.mkdir(parents=True, exist_ok=True)
                with connections.writing() as db:
                    if not database.is_made(db, folder):
                        database.make(db, self._first_state)
                    state = database.read_state(db)
                    generations.collect(folder, state.generation)
                    with closing(
                        Change(folder, db, self._open(folder, state), self.progress)
                    ) as change:
                        yield change
        finally:
            self._sweep(connections)

    def _begin_reading(self, connections: Connections, db: sqlite3.Connection) -> Generation:
        unusable = None
        mended = False
        while True:
            db.execute("BEGIN")
            state = database.read_state(db)
            if generation := self._open(connections.folder, state):
                break
            db.rollback()
            # A generation may go between our reading its number and opening it; then look again.
            if state == unusable:
                if mended:
                    cause = f"{generations.FOLDER}/{state.generation}"
                    raise StoreError(_UNREADABLE.format(path=self.folder, cause=cause))
                self._await_rebuild(connections)
                mended = True
            unusable = state
        if not self._swept:
            self._swept = True
            if generations.others(connections.folder, state.generation):
                self._sweep(connections)
        return generation

    def _await_rebuild(self, connections: Connections) -> None:
        if self._patience is None or not self._swept:  # a server waits as it starts
            self._rebuild(connections)
            return

        def quietly() -> None:
            with suppress(RubrikaError):  # the reader finds the generation unusable still
                self._rebuild(connections)

        with self._opening:
            if not (self._rebuilder and self._rebuilder.is_alive()):
                self._rebuilder = threading.Thread(target=quietly, daemon=True)
                self._rebuilder.start()
            rebuilder = self._rebuilder
        rebuilder.join(self._patience)
        if rebuilder.is_alive():
            raise BusyError(_REBUILDING)

    def _rebuild(self, connections: Connections) -> None:
        with self._change(connections) as change:
            change.commit("rebuild")

    def _open(self, folder: Path, state: database.State) -> Generation | None:
        with self._opening:
            held = self._generation
            if not (held and held.state == state and held.is_standing()):
                self._generation = held = None
                with suppress(UnusableGenerationError):
                    self._generation = Generation(folder, state)
            return self._generation

    def _sweep(self, connections: Connections) -> None:
        """Clears old generations and debris, unless a writer is at work: then it will."""
        folder = connections.folder
        ignored = (StoreError, sqlite3.DatabaseError, OSError)
        with suppress(*ignored), connections.writing(wait=0) as db:
            current = database.read_state(db).generation if database.is_made(db, folder) else 0
            if self._generation and self._generation.state.generation != current:
                self._generation = None
            generations.collect(folder, current)
            db.rollback()
            database.fold_log(db, folder)


def _cause(error: Exception) -> Text | Exception:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code != sqlite3.SQLITE_CORRUPT:
        return error
    return Text(
        "файл записей повреждён; rubrika verify скажет, что делать",
        "its ledger is damaged; rubrika verify says what to do",
    )

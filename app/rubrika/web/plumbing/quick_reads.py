"""Reads for a keystroke: on the event loop where that is quick, for a thread would cost as much."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Request

from rubrika.errors import RubrikaError
from rubrika.lookup.search import Picked, TooSlowError, pick
from rubrika.settings import Settings
from rubrika.store.snapshot import Snapshot
from rubrika.store.store import NotOpenError, Store
from rubrika.views.references import summaries_by_number

T = TypeVar("T")
Finish = Callable[[Picked, Snapshot, Settings], T]

_LONGEST_TEXT = 60
_DEEPEST_HIT = 25
_THREADS = 2
"""So that one slow guess leaves a way for the others. They wait for no page."""


class Question(NamedTuple):
    text: str
    type: str | None
    scheme: str | None
    limit: int
    offset: int = 0

    @property
    def is_small(self) -> bool:
        return len(self.text) <= _LONGEST_TEXT and self.offset + self.limit <= _DEEPEST_HIT


class _Waiting(NamedTuple):
    question: Question
    finish: Finish[Any]
    answer: "asyncio.Future[Any]"
    """None if the loop could not give one."""


class QuickReads:
    """Belongs to one application, as `state.quick_reads`.

    A store that has changed or is damaged is opened, or waited for, in a thread.
    """

    def __init__(self, store: Store, settings: Settings) -> None:
        self._store = store
        self._settings = settings
        self._threads = CapacityLimiter(_THREADS)
        self._waiting: list[_Waiting] = []

    async def generation(self) -> int:
        with suppress(NotOpenError), self._store.open_snapshot() as snapshot:
            return snapshot.generation
        return await self._in_thread(lambda snapshot: snapshot.generation)

    async def page(self, question: Question, finish: Finish[T]) -> T:
        """What the loop cannot answer, or fails to, is asked again in a thread."""
        if question.is_small:
            loop = asyncio.get_running_loop()
            answer: asyncio.Future[T | None] = loop.create_future()
            if not self._waiting:
                loop.call_soon(self._answer_waiting)
            self._waiting.append(_Waiting(question, finish, answer))
            if (page := await answer) is not None:
                return page
        settings = self._settings
        return await self._in_thread(
            lambda snapshot: finish(pick(snapshot, *question, settings), snapshot, settings)
        )

    def _answer_waiting(self) -> None:
        """Requests that came together share a snapshot, which is newer than any of them."""
        waiting, self._waiting = self._waiting, []
        try:
            with suppress(NotOpenError, RubrikaError), self._store.open_snapshot() as snapshot:
                self._answer(snapshot, waiting)
        finally:
            for each in waiting:
                if not each.answer.done():
                    each.answer.set_result(None)

    def _answer(self, snapshot: Snapshot, waiting: list[_Waiting]) -> None:
        picked = []
        for each in waiting:
            with suppress(TooSlowError, RubrikaError):
                picked.append((each, pick(snapshot, *each.question, self._settings, quick=True)))
        # One query for all their headings costs far less than one for each page.
        summaries_by_number(snapshot, [record for _, page in picked for record in page.records])
        for each, page in picked:
            if not each.answer.cancelled():
                each.answer.set_result(each.finish(page, snapshot, self._settings))

    async def _in_thread(self, read: Callable[[Snapshot], T]) -> T:
        def at_leisure() -> T:
            with self._store.snapshot() as snapshot:
                return read(snapshot)

        return await to_thread.run_sync(at_leisure, limiter=self._threads)


def quick_reads_of(request: Request) -> QuickReads:
    reads: QuickReads = request.app.state.quick_reads
    return reads

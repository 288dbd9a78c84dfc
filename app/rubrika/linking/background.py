"""Catalogue control in helper processes, so that a server's lookups never wait for it."""

import threading
from collections.abc import Iterator
from contextlib import closing, suppress
from io import BytesIO
from itertools import islice
from typing import Any, NamedTuple

from rubrika.checks.report import ReportFormat
from rubrika.errors import BusyError, LimitError, RubrikaError
from rubrika.language import Language, Text
from rubrika.linking.catalogue_control import LinkOptions, link_catalogue
from rubrika.linking.report import summary_json, write_report
from rubrika.linking.statuses import Status
from rubrika.marc.reading import Stream
from rubrika.processes import Worker, WorkerLostError, give_way
from rubrika.settings import Settings
from rubrika.store.store import Store

_BUSY = Text(
    "Сейчас сверяется слишком много каталогов. Повторите запрос позже.",
    "Too many catalogues are being checked. Ask again later.",
)
_TOO_LONG = Text(
    "Сверка не уложилась в {seconds:g} с. Пришлите меньше записей или выполните rubrika link.",
    "The check took over {seconds:g} s. Send fewer records, or run rubrika link.",
)


class Job(NamedTuple):
    name: str
    data: bytes
    options: LinkOptions
    only: tuple[Status, ...]
    format: ReportFormat
    language: Language
    offset: int
    limit: int


class Linkers:
    """At most `max_link_jobs` processes. Each is started when needed, and kept for the next job."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._slots = threading.Semaphore(settings.max_link_jobs)
        self._idle: list[Worker] = []

    def run(self, job: Job) -> dict[str, Any] | bytes:
        """A page for JSON, the whole report for any other format. A job past its time is killed."""
        if not self._slots.acquire(blocking=False):
            raise BusyError(_BUSY)
        try:
            answer = self._ask(job)
        finally:
            self._slots.release()
        if isinstance(answer, RubrikaError):
            raise answer
        return answer

    def close(self) -> None:
        while self._idle:
            self._idle.pop().kill()

    def _ask(self, job: Job) -> dict[str, Any] | bytes | RubrikaError:
        worker = None
        with suppress(IndexError):
            worker = self._idle.pop()
        worker = worker or Worker(_serve)
        seconds, is_late = self._settings.link_timeout, threading.Event()

        def stop() -> None:
            is_late.set()
            worker.kill()

        timer = threading.Timer(seconds, stop)
        timer.start()
        try:
            worker.hand_over((self._settings, job))
            answer: dict[str, Any] | bytes | RubrikaError = worker.receive()
        except BaseException as error:
            worker.kill()
            # A stream that the timer has closed raises `ValueError`.
            if is_late.is_set() and isinstance(error, WorkerLostError | ValueError):
                raise LimitError(_TOO_LONG.format(seconds=seconds)) from None
            raise
        finally:
            timer.cancel()
            timer.join()
        if not is_late.is_set():
            self._idle.append(worker)
        return answer


def _serve(jobs: Iterator[tuple[Settings, Job]]) -> Iterator[object]:
    give_way()
    for settings, job in jobs:
        yield None  # the receipt
        try:
            yield _answer(settings, job)
        except RubrikaError as error:
            yield error


def _answer(settings: Settings, job: Job) -> dict[str, Any] | bytes:
    source = Stream(job.name, BytesIO(job.data))
    with closing(Store(settings)) as store:
        listing = link_catalogue(store, settings, source, job.options)
    with listing:
        if job.format == "json":
            page = islice(listing.fields(job.only), job.offset, job.offset + job.limit)
            fields = [result.as_json(job.language) for result in page]
            return summary_json(listing, job.only, job.language) | {"fields": fields}
        out = BytesIO()
        write_report(out, job.format, listing, job.only, job.language)
        return out.getvalue()

"""The helper process's side of a job."""

import gc
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from rubrika.language import Text
from rubrika.marc.reading import Stream
from rubrika.processes import give_way
from rubrika.settings import Settings
from rubrika.store.store import Store
from rubrika.web.desk.jobs.job import Job

_SECONDS_BETWEEN_REPORTS = 0.25


class Work:
    """What a task is given."""

    def __init__(self, job: Job, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(settings, self.progress)
        self.options = job.order.options
        self.author = job.order.author
        self.language = job.order.language
        self.file_name = job.order.file_name
        self.folder = job.folder
        self.file = job.file
        self._job = job
        self._downloads: dict[str, list[str]] = {}
        self._reported = (Text("", ""), 0.0)

    @contextmanager
    def upload(self) -> Iterator[Stream]:
        with self.file.open("rb") as file:
            yield Stream(self.file_name, file)

    def offer(self, key: str, path: Path, name: Text) -> None:
        """Lets a file in `folder` be downloaded, under a name for people."""
        self._downloads[key] = [path.name, name.say(self.language)]

    def progress(self, stage: Text, done: int, total: int | None) -> None:
        last_stage, last_time = self._reported
        if stage != last_stage or time.monotonic() - last_time > _SECONDS_BETWEEN_REPORTS:
            self._reported = (stage, time.monotonic())
            self._job.report(stage, done, total)

    def run(self, task: "Task") -> dict[str, Any]:
        with closing(self.store):
            return task(self) | {"downloads": self._downloads}


Task = Callable[[Work], dict[str, Any]]
"""A module-level function. Its result is kept as JSON."""


def working(messages: Iterator[tuple[Task, Path, Settings]]) -> Iterator[dict[str, Any]]:
    task, folder, settings = next(messages)
    give_way()
    threading.Thread(target=next, args=(messages,), daemon=True).start()  # ends with the server
    gc.set_threshold(50_000)  # records are many small tuples, with no cycles to search for
    yield Work(Job(folder), settings).run(task)

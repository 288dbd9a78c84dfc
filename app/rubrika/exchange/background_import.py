"""An import in a process of its own, so that a server's readers keep the interpreter."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from rubrika.exchange.import_report import ImportReport
from rubrika.exchange.importer import ImportOptions, import_records
from rubrika.marc.reading import Stream
from rubrika.processes import Worker, give_way
from rubrika.settings import Settings
from rubrika.store.store import Store


def import_apart(settings: Settings, source: Stream, options: ImportOptions) -> ImportReport:
    """Waits for the import, and gives or raises what `import_records` does."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        with path.open("wb") as copy:
            shutil.copyfileobj(source.file, copy)
        worker = Worker(_importing)
        try:
            worker.send((settings, source.name, path, options))
            report: ImportReport = worker.receive()
            return report
        finally:
            worker.kill()


def _importing(
    messages: Iterator[tuple[Settings, str, Path, ImportOptions]],
) -> Iterator[ImportReport]:
    settings, name, path, options = next(messages)
    give_way()
    with closing(Store(settings)) as store, path.open("rb") as file:
        report = import_records(store, [Stream(name, file)], options)
    yield report

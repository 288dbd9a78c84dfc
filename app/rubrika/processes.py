"""Helper processes, for work that needs a second core or must be possible to kill.

`multiprocessing` would import the caller's main script again, which breaks every script that has no
`__main__` guard, and its pools outlive a killed parent. These processes talk over their standard
streams, and end as soon as the parent's end of the pipe closes.
"""

import contextlib
import gc
import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, Generic, TypeVar, cast

from rubrika.errors import RubrikaError
from rubrika.language import Text

Job = TypeVar("Job")
Result = TypeVar("Result")

Service = Callable[[Iterator[Any]], Iterator[Any]]
"""A module-level generator function: it reads the messages sent, and yields the replies."""

_NICENESS = 10


class WorkerLostError(RubrikaError):
    """A helper process ended without answering."""

    def __init__(self) -> None:
        super().__init__(
            Text(
                "Вспомогательный процесс неожиданно завершился; возможно, не хватило памяти.",
                "A helper process ended unexpectedly; it may have run out of memory.",
            )
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), ()


class Worker:
    """One process that runs a service. Messages and replies must be picklable."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._lock = threading.Lock()
        self._is_killed = False
        self._start()

    def _start(self) -> None:
        # -P keeps the working folder off the import path; the package's own folder goes last.
        start = (
            "import sys; sys.path.append(sys.argv[1]); "
            "from rubrika.processes import serve; serve(*sys.argv[2:])"
        )
        package_folder = str(Path(__file__).resolve().parents[1])
        arguments = [package_folder, self._service.__module__, self._service.__name__]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", start, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)

    def send(self, message: object) -> None:
        # If the process has gone, the next `receive` says why.
        with contextlib.suppress(OSError):
            _write(self._requests, message)

    def receive(self) -> Any:
        """Waits for the next reply. Raises what the service raised, or `WorkerLostError`."""
        try:
            failed, reply = pickle.load(self._replies)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise WorkerLostError from None
        if failed:
            raise reply
        return reply

    def hand_over(self, job: object) -> Any:
        """Sends a job to a service that yields a receipt before it works, and gives the receipt.

        A process that died idle is replaced. Asking the system beforehand would not do: a dying
        process looks alive for a while.
        """
        self.send(job)
        try:
            return self.receive()
        except WorkerLostError:
            with self._lock:
                if self._is_killed:
                    raise
                self._end()
                self._start()
        self.send(job)
        return self.receive()

    def kill(self) -> None:
        """Ends the process at once. Safe to call again, and from another thread."""
        with self._lock:
            self._is_killed = True
            self._end()

    def _end(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._requests, self._replies):
            with contextlib.suppress(OSError):
                stream.close()


class Pool(Generic[Job, Result]):
    """Runs a module-level function over jobs on several cores. Results keep the jobs' order."""

    def __init__(self, function: Callable[[Job], Result]) -> None:
        self._function = function
        self._size = max(1, min(os.cpu_count() or 1, 4))
        self._busy: deque[Worker] = deque()

    def submit(self, job: Job) -> list[Result]:
        """Hands over a job; gives the oldest result if a worker had to be waited for."""
        if len(self._busy) < self._size:
            self._busy.append(Worker(_apply))
            results = []
        else:
            results = [self._busy[0].receive()]
            self._busy.rotate(-1)
        self._busy[-1].send((self._function, job))
        return results

    def drain(self) -> Iterator[Result]:
        """The results that are still to come."""
        while self._busy:
            yield self._busy[0].receive()
            self._busy.popleft().kill()

    def close(self) -> None:
        while self._busy:
            self._busy.pop().kill()


def give_way() -> None:
    """For a helper with long work: lookups go before it, and before its own helpers."""
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            import psutil

            psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
        else:
            os.nice(_NICENESS)


def _apply(messages: Iterator[tuple[Callable[[Any], Any], Any]]) -> Iterator[Any]:
    # A job makes many objects and few cycles: one collection after it is far cheaper than many.
    gc.disable()
    for function, job in messages:
        yield function(job)
        gc.collect(0)


def _write(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    stream.flush()


def serve(module: str, name: str) -> None:
    """The helper process's own side."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    # On Windows a native module hangs as it loads if another thread is reading standard input.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not pass as a reply

    def messages() -> Iterator[Any]:
        while True:
            try:
                yield pickle.load(requests)
            except (EOFError, OSError, pickle.UnpicklingError):
                os._exit(0)

    def reply(failed: bool, value: object) -> None:
        try:
            _write(replies, (failed, value))
        except OSError:
            os._exit(0)

    try:
        for value in getattr(importlib.import_module(module), name)(messages()):
            reply(False, value)
            del value  # or it would live through the next job
    except Exception as error:
        reply(True, error)

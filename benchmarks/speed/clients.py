"""HTTP clients of a server on loopback, light enough to leave the cores to the server."""

import json
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from itertools import cycle, islice
from typing import Any, NamedTuple

from benchmarks.speed.timing import percentile


class Load(NamedTuple):
    per_second: float
    p99: float
    errors: int


class Client:
    def __init__(self, port: int) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=120)

    def ask(
        self, path: str, method: str = "GET", body: bytes | None = None, **headers: str
    ) -> bytes:
        self._connection.request(method, path, body, headers)
        response = self._connection.getresponse()
        data = response.read()
        if response.status >= 300:
            raise HTTPException(f"{response.status} for {path}")
        return data

    def json(self, path: str) -> Any:
        return json.loads(self.ask(path))

    def seconds(self, path: str) -> float:
        started = time.perf_counter()
        self.ask(path)
        return time.perf_counter() - started

    def close(self) -> None:
        self._connection.close()


def under_load(
    port: int, paths: Sequence[str], clients: int, meanwhile: Callable[[], object]
) -> Load:
    """Clients ask as fast as they are answered, until `meanwhile` returns."""
    finished = threading.Event()

    def run(number: int) -> tuple[list[float], int]:
        times, errors = [], 0
        with closing(Client(port)) as client:
            for path in islice(cycle(paths), number * len(paths) // clients, None):
                if finished.is_set():
                    break
                try:
                    times.append(client.seconds(path))
                except (HTTPException, OSError):
                    errors += 1
                    client.close()
        return times, errors

    with ThreadPoolExecutor(clients) as threads:
        started = time.perf_counter()
        results = threads.map(run, range(clients))
        try:
            meanwhile()
        finally:
            finished.set()
        elapsed = time.perf_counter() - started
        times, errors = zip(*results, strict=True)
    every = [seconds for each in times for seconds in each]
    return Load(len(every) / elapsed, percentile(every, 0.99), sum(errors))

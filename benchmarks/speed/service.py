"""Measures a running server: lookups, single changes, and many clients."""

import random
import statistics
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from benchmarks.lookup_quality import cases
from benchmarks.lookup_queries import KINDS
from benchmarks.speed.clients import Client
from benchmarks.speed.timing import percentile
from rubrika.settings import Settings
from rubrika.store.store import Store
from tests.running import serving

TOKEN = "benchmark"
_PER_KIND = 100
_LETTERS = "абвгдезиклмнопрстуфхчшэя"


class Queries(NamedTuple):
    mix: list[str]
    """Paths: as many of each kind of query, and of one-letter prefixes; lookup and suggest."""
    beginnings: list[str]


class Lookups(NamedTuple):
    p95: float
    beginning: float
    health: float


def queries(folder: Path) -> Queries:
    with closing(Store(Settings(folder))) as store, store.snapshot() as snapshot:
        typed = {
            kind.name: [case.typed for case in islice(cases(snapshot, kind), _PER_KIND)]
            for kind in KINDS
        }
    chance = random.Random(1)
    typed["One letter"] = chance.choices(_LETTERS, k=_PER_KIND)
    texts = [text for each in typed.values() for text in each]
    chance.shuffle(texts)
    return Queries(
        [f"/api/{('lookup', 'suggest')[n % 2]}?q={quote(text)}" for n, text in enumerate(texts)],
        [f"/api/lookup?q={quote(text)}" for text in typed["Beginning"]],
    )


@contextmanager
def server(folder: Path, workers: int = 1) -> Iterator[tuple[int, float]]:
    """The server's port, and the seconds from its start to its first answer."""
    started = time.perf_counter()
    with serving(folder, token=TOKEN, workers=workers) as client:
        yield client.base_url.port, time.perf_counter() - started


def lookups(port: int, asked: Queries) -> Lookups:
    """One client asks, with no warming up. Only the beginnings come again, as a part of the mix."""
    with closing(Client(port)) as client:
        pairs = [(client.seconds(path), client.seconds("/health")) for path in asked.beginnings]
        mix = [client.seconds(path) for path in asked.mix]
    beginnings, healths = zip(*pairs, strict=True)
    return Lookups(percentile(mix, 0.95), statistics.median(beginnings), statistics.median(healths))


def change_until_visible(port: int, count: int, changes: int = 21) -> float:
    """The median time from a PUT that adds a variant to the lookup that finds it."""
    times = []
    with closing(Client(port)) as client:
        for number in random.Random(1).sample(range(1, count + 1), changes):
            path = f"/api/records/main/ru_gen_auth_{number}"
            variant = f"Пробная форма {time.time_ns()}"
            record = client.ask(f"{path}?format=text").decode().rstrip() + f"\n450 ##$a{variant}\n"
            started = time.perf_counter()
            client.ask(path, "PUT", record.encode(), Authorization=f"Bearer {TOKEN}")
            hits = client.json(f"/api/lookup?q={quote(variant)}")["hits"]
            times.append(time.perf_counter() - started)
            if hits[0]["matched"] != variant:
                raise SystemExit(f"The change of {path} is not visible")
    return statistics.median(times)

"""Suggestions under load beside Zebra, every kind of route for one client and for many, and
keystrokes beside slow requests.

python -m benchmarks.speed.keystrokes [--records N] [--seconds S] [--work DIR] [--only PART]
"""

import json
import random
import re
import shutil
import statistics
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import chain, count, cycle, islice
from pathlib import Path
from urllib.parse import quote

import click

from benchmarks.speed import wrk, zebra
from benchmarks.speed.clients import Client
from benchmarks.speed.service import TOKEN
from benchmarks.speed.table import duration, tables
from benchmarks.speed.timing import RUBRIKA, generated, timed
from rubrika.settings import Settings
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.store import Store
from tests.running import serving

PROGRAMS = ("wrk", *zebra.PROGRAMS)
PARTS = ("peer", "routes", "beside")
CLIENTS = 32
ROUNDS = 3

_PAGE = 10
_LONGEST = 8
_CHECKED = 200
_TYPED = 5000
_IMPORTED = 2000
_GUESSED_WORDS = 6

Table = list[list[str]]


def require_programs() -> None:
    if missing := [name for name in PROGRAMS if not shutil.which(name)]:
        raise click.ClickException(f"Install wrk and idzebra-2.0: there is no {missing[0]}.")


def _suggest(text: str) -> str:
    return f"/api/suggest?q={quote(text)}"


def _words_of(heading: str) -> list[str]:
    return re.findall(r"\b[а-я]{3,}", heading.lower().replace("ё", "е"))


def _beginnings_in(heading: str) -> set[str]:
    return {word[:length] for word in _words_of(heading) for length in range(2, _LONGEST + 1)}


def _rotated(texts: list[str], start: int) -> list[str]:
    start %= len(texts)
    return texts[start:] + texts[:start]


def _sound(found: wrk.Round, what: str) -> wrk.Round:
    if found.errors or not found.requests:
        raise SystemExit(f"{what}: {found.errors} errors in {found.requests} answers")
    print(f"{found.per_second:8.0f} /s   {duration(found.cpu)} of CPU  {what}", file=sys.stderr)
    return found


class Keystrokes:
    """`store` holds the file `records`. Each round lasts `seconds`."""

    def __init__(self, records: Path, store: Path, work: Path, seconds: int) -> None:
        self._records, self._store, self._work, self._seconds = records, store, work, seconds
        with closing(Store(Settings(store))) as opened, opened.snapshot() as snapshot:
            headings = list(snapshot.usage.headings(Scope()))
        chance = random.Random(1)
        chance.shuffle(headings)
        self._paths = [entity.path for entity, _ in headings]
        self._headings = [heading for _, heading in headings]
        bearers = Counter(chain.from_iterable(map(_beginnings_in, self._headings)))
        self._words = sorted({word for each in self._headings for word in _words_of(each)})
        self._beginnings = sorted(text for text, found in bearers.items() if found >= _PAGE)
        self._rare = sorted(text for text, found in bearers.items() if found < _PAGE)
        first_words = (" ".join(_words_of(each)[:1]) for each in self._headings[:_TYPED])
        self._typed = sorted(set().union(*map(_beginnings_in, first_words)))
        for texts in (self._words, self._beginnings, self._rare, self._typed):
            chance.shuffle(texts)

    def run(self, parts: Sequence[str] = PARTS) -> Iterator[Table]:
        for part in parts:
            if part == "peer":
                yield self._peer()
            else:
                with self._server() as ours:
                    yield getattr(self, f"_{part}")(ours)

    @contextmanager
    def _server(self) -> Iterator[wrk.Server]:
        """It has its default settings."""
        with serving(self._store, token=TOKEN, workers=0) as client:
            yield wrk.Server(client.base_url.port, client.pid)

    def _peer(self) -> Table:
        """Each set of texts meets a server of ours that has just been started."""
        folder = self._work / f"zebra-{self._records.stem}"
        if not folder.exists():
            zebra.index(self._records, folder)
        head = f"{CLIENTS} clients typing", "Server", "A second", "p99", "CPU for each", "Records"
        table = [[*head, "Asked"]]
        with zebra.server(folder) as started:
            theirs = wrk.Server(*started)
            for kind, texts, passes in (
                ("with ten records or more", self._beginnings, 0),
                ("with ten records or more, once all have been asked", self._beginnings, 2),
                (f"of {_TYPED:,} random headings", self._typed, 0),
                ("with fewer than ten records", self._rare, 0),
            ):
                with self._server() as ours:
                    self._warm(ours, list(map(_suggest, texts)), passes)
                    self._warm(theirs, list(map(zebra.search_path, texts)), passes)
                    rows = self._in_turn(ours, theirs, texts)
                    table += [[f"{len(texts):,} beginnings {kind}", *row] for row in rows]
        return table

    def _warm(self, server: wrk.Server, paths: list[str], passes: int) -> None:
        asked = 0
        while asked < passes * len(paths):
            found = wrk.load(server, _rotated(paths, asked), CLIENTS, self._seconds)
            asked += _sound(found, "warming up").requests

    def _in_turn(
        self, ours: wrk.Server, theirs: wrk.Server, texts: list[str]
    ) -> Iterator[list[str]]:
        """A round goes on where the last one stopped, so no query comes again before all have."""
        sizes = _checked_answers(ours, theirs, texts[-_CHECKED:])
        sides = {"Rubrika": (ours, _suggest), "Zebra": (theirs, zebra.search_path)}
        rounds: dict[str, list[wrk.Round]] = {name: [] for name in sides}
        for _ in range(ROUNDS):
            for name, (server, path) in sides.items():
                start = sum(each.requests + CLIENTS for each in rounds[name])
                paths = list(map(path, _rotated(texts, start)))
                rounds[name].append(_sound(wrk.load(server, paths, CLIENTS, self._seconds), name))
        for (name, found), size in zip(rounds.items(), sizes, strict=True):
            _, rate, p99, _, cpu = map(statistics.median, zip(*found, strict=True))
            asked = sum(each.requests for each in found)
            yield [name, f"{rate:,.0f}", duration(p99), duration(cpu), f"{size:.1f}", f"{asked:,}"]

    def _routes(self, ours: wrk.Server) -> Table:
        words, paths = list(map(quote, self._words[:5000])), self._paths[:5000]
        batches = (json.dumps({"q": {"query": each}}) for each in self._headings[:5000])
        routes = {
            "Suggest": list(map(_suggest, self._beginnings)),
            "Lookup": [f"/api/lookup?q={word}" for word in words],
            "Browse": [f"/api/browse?from={word}" for word in words],
            "Search page": [f"/search?q={word}" for word in words],
            "Record page": [f"/id/{path}.html" for path in paths],
            "Record as RDF": [f"/id/{path}.ttl" for path in paths],
            "SRU": [f"/sru?operation=searchRetrieve&version=1.2&query={word}" for word in words],
            "Reconciliation": [f"/reconcile?queries={quote(batch)}" for batch in batches],
            "SPARQL": [f"/sparql?query={quote('SELECT * { ?s ?p ?o } LIMIT 10')}"],
            "Health": ["/health"],
        }
        table = [["Answers a second", "1 client", f"{CLIENTS} clients", "Ratio", "Met"]]
        for name, asked in routes.items():
            wrk.load(ours, asked[::-1], CLIENTS // 8, 1)  # templates and helpers load at first use
            one, many = (
                _sound(wrk.load(ours, each, clients, self._seconds), name).per_second
                for clients, each in ((1, asked), (CLIENTS, _rotated(asked, len(asked) // 2)))
            )
            met = "yes" if many >= one else "**no**"
            table.append([name, f"{one:,.0f}", f"{many:,.0f}", f"{many / one:.2f}×", met])
        return table

    def _beside(self, ours: wrk.Server) -> Table:
        mistyped = (word[:2] + "ъ" + word[3:] for word in cycle(self._words))
        guesses = (" ".join(islice(mistyped, _GUESSED_WORDS)) for _ in count())
        pages = (f"/api/lookup?limit=100&q={letter}" for letter in cycle(map(quote, "абвгдк")))
        file = generated(self._work, _IMPORTED).read_bytes()
        schemes = (f"/api/imports?scheme=more{number}" for number in count())
        signed = {"Authorization": f"Bearer {TOKEN}"}
        others: dict[str, Callable[[Client], object] | None] = {
            "Nothing": None,
            "Slow guesses": lambda client: client.ask(_suggest(next(guesses))),
            "Pages of 100 hits with links": lambda client: client.ask(next(pages)),
            f"Imports of {_IMPORTED:,}": lambda c: c.ask(next(schemes), "POST", file, **signed),
        }
        table = [["Keystrokes beside", "4 clients, p99", f"{CLIENTS} clients, p99", "A second"]]
        paths = list(map(_suggest, self._beginnings))
        for name, other in others.items():
            with _meanwhile(ours, other):
                few, many = (
                    _sound(wrk.load(ours, paths, clients, self._seconds), name)
                    for clients in (4, CLIENTS)
                )
            table.append([name, duration(few.p99), duration(many.p99), f"{many.per_second:,.0f}"])
        return table


def _checked_answers(ours: wrk.Server, theirs: wrk.Server, texts: list[str]) -> list[float]:
    """The mean number of records on each side. Both must find every beginning."""
    sizes = []
    with closing(Client(ours.port)) as rubrika, closing(Client(theirs.port)) as peer:
        for text in texts:
            hits = rubrika.json(_suggest(text))["hits"]
            records = zebra.records_in(peer.ask(zebra.search_path(text)))
            fits = all(text in each.lower().replace("ё", "е") for each in records)
            if not (hits and records and fits):
                raise SystemExit(f"{text}: {len(hits)} hits, and from Zebra {records}")
            sizes.append((len(hits), len(records)))
    return [statistics.mean(side) for side in zip(*sizes, strict=True)]


@contextmanager
def _meanwhile(server: wrk.Server, ask: Callable[[Client], object] | None) -> Iterator[None]:
    """One more client asks without a pause."""
    finished = threading.Event()

    def keep_asking() -> None:
        with closing(Client(server.port)) as client:
            while ask and not finished.is_set():
                ask(client)

    with ThreadPoolExecutor(1) as thread:
        asking = thread.submit(keep_asking)
        try:
            yield
        finally:
            finished.set()
        asking.result()


@click.command()
@click.option("--records", default=100_000, show_default=True, help="Records in the file.")
@click.option("--seconds", default=3, show_default=True, help="Length of each round.")
@click.option("--only", type=click.Choice(PARTS), multiple=True, help="Run just this part.")
@click.option(
    "--work",
    type=click.Path(path_type=Path),
    default=Path(__file__).parents[1] / "work",
    help="Folder for the file, the store and Zebra's index, which are kept for the next run.",
)
def main(records: int, seconds: int, only: tuple[str, ...], work: Path) -> None:
    require_programs()
    work = work.absolute()
    file, store = generated(work, records), work / f"keystrokes-{records}"
    if not store.exists():
        timed(*RUBRIKA, "import", file, "--store", store)
    parts = only or PARTS
    try:
        for table in Keystrokes(file, store, work, seconds).run(parts):
            click.echo(tables([table]) + "\n")
    finally:
        if "beside" in parts:  # its imports have changed the store
            shutil.rmtree(store)


if __name__ == "__main__":
    main()

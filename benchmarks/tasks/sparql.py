"""Times the shipped SPARQL examples, and a text search joined to a few patterns.

python -m benchmarks.tasks.sparql STORE
"""

import random
import statistics
import sys
import time
from contextlib import closing
from itertools import islice
from pathlib import Path

import pyoxigraph as ox

import rubrika
from rubrika.api import AuthorityStore
from rubrika.querying.examples import examples
from rubrika.settings import Settings
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.store import Store

_SEARCH = """SELECT ?r ?label ?created ?born {{
    ?r rb:matches {text} ; rdfs:label ?label ; dct:created ?created
    OPTIONAL {{ ?r rb:birthYear ?born }}
}} ORDER BY rb:sortKey(?label)"""
_SEARCHES = 100
_WORDS = {"whole heading": None, "first two words": 2, "first word": 1}


def _timed(store: AuthorityStore, query: str) -> tuple[float, int]:
    started = time.perf_counter()
    rows = len(store.query(query).rows)
    return time.perf_counter() - started, rows


def _random_headings(folder: str, count: int) -> list[str]:
    with closing(Store(Settings(Path(folder)))) as store, store.snapshot() as snapshot:
        headings = [heading for _, heading in snapshot.usage.headings(Scope())]
    return random.Random(1).sample(headings, count)


def main(folder: str) -> None:
    headings = iter(_random_headings(folder, _SEARCHES * len(_WORDS)))
    with rubrika.open_store(folder, query_timeout=0) as store:
        seconds, _ = _timed(store, _SEARCH.format(text='"розами"'))
        print(f"The first search, which starts a worker: {seconds * 1000:.0f} ms")
        for name, words in _WORDS.items():
            texts = [" ".join(each.split()[:words]) for each in islice(headings, _SEARCHES)]
            runs = sorted(_timed(store, _SEARCH.format(text=ox.Literal(text))) for text in texts)
            slow = [rows for seconds, rows in runs if seconds >= 0.1]
            seconds, rows = map(statistics.median, zip(*runs, strict=True))
            print(
                f"The {name} of {len(runs)} records: median {seconds * 1000:.0f} ms and "
                f"{rows:,.0f} rows; {len(runs) - len(slow)} under 100 ms, the others with "
                f"{min(slow, default=0):,} rows or more; slowest {runs[-1][0]:.2f} s, for "
                f"{runs[-1][1]:,} rows"
            )
        for example in examples():
            seconds, rows = _timed(store, example.query)
            print(f"{example.name}: {seconds:.2f} s, {rows:,} rows")


if __name__ == "__main__":
    main(sys.argv[1])

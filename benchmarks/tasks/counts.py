"""The first visit to each page that shows counts, each on a server that has just been started.

python -m benchmarks.tasks.counts STORE

Run it before `rubrika check`, and again after: then the pages have findings to count.
"""

import argparse
import re
import sys
import time
from pathlib import Path

from tests.running import COMMAND, serving

TARGET_SECONDS = 1.0
_PAGES = ("/", "/quality", "/.well-known/void", "/data", "/id/main.html", "/tree")
_DESK = ("/desk", "/desk/findings", "/desk/export")


def _first_visit(store: Path, address: str) -> float:
    with serving(store, (*COMMAND, "open", "--no-browser")) as client:
        if address in _DESK:
            client.get(re.findall(r"http\S+secret=\S+", client.log.read_text("utf-8"))[0])
        start = time.perf_counter()
        client.get(address).raise_for_status()
        return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("store", type=Path)
    store = parser.parse_args().store.absolute()
    slowest = 0.0
    for address in (*_PAGES, *_DESK):
        seconds = _first_visit(store, address)
        slowest = max(slowest, seconds)
        print(f"{address}\t{seconds * 1000:.0f} ms")
    return int(slowest > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())

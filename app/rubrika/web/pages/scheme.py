"""A scheme's page: its imprint, what it holds and the top of its hierarchy."""

from fastapi import Request

from rubrika.store.snapshot import Snapshot
from rubrika.views.hierarchy import top_level
from rubrika.views.holdings import holdings
from rubrika.web.pages.parts.rendering import render
from rubrika.web.plumbing.context import settings_of

MOST_RECORDS = 200_000
"""The top of a larger scheme takes long to sort, so its page only leads there."""


def scheme_page(request: Request, snapshot: Snapshot, name: str) -> str:
    """Raises `NotFoundError` for an unknown scheme."""
    held, uri = holdings(snapshot, name), snapshot.uris.of(name)
    is_large = held.records > MOST_RECORDS
    level = None if is_large else top_level(snapshot, name, settings=settings_of(request))
    return render(request, "scheme", scheme=name, uri=uri, held=held, level=level)

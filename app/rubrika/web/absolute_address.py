"""Where clients reach this server, for the protocols that cannot do with relative links."""

from fastapi import Request

from rubrika.skos.uris import DEFAULT_BASE_URI
from rubrika.store.snapshot import Snapshot


def site_address(request: Request, snapshot: Snapshot) -> str:
    """For services only: the URIs of records come from `snapshot.uris`, whoever asks.

    A base URI that a library chose is its public address, and no request tells as surely what a
    proxy puts before it. The default one says nothing, so the request's host and port stand in.
    """
    base = snapshot.uris.base
    return str(request.base_url).rstrip("/") if base == DEFAULT_BASE_URI else base

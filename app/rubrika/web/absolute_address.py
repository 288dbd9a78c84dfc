"""Where clients reach this server, for the protocols that cannot do with relative links."""

from fastapi import Request

from rubrika.skos.uris import DEFAULT_BASE_URI
from rubrika.store.snapshot import Snapshot
from rubrika.web.site_paths import site_path


def site_address(request: Request, snapshot: Snapshot) -> str:
    """For services only: the URIs of records come from `snapshot.uris`, whoever asks.

    A base URI that a library chose is its public address, and no request tells as surely what a
    proxy puts before it. The default one says nothing, so the request's host and port stand in.
    """
    if snapshot.uris.base != DEFAULT_BASE_URI:
        return snapshot.uris.base
    return f"{request.url.scheme}://{request.url.netloc}{site_path(request, '')}"

"""The checks in force for a request, and the findings that the server keeps fresh."""

import math
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing

from fastapi import FastAPI, Request

from rubrika.checks.cache.rechecking import Rechecker
from rubrika.checks.cache.refresher import Latest, Refresher
from rubrika.checks.profiles import checked_name, profile_files
from rubrika.checks.rulebook import Rulebook, load_rulebook
from rubrika.checks.runner import accepted_in
from rubrika.views.holdings import holdings
from rubrika.web.plumbing.context import settings_of, store_of

_QUICK_STORE = 5000
_SHORT_WAIT = 0.3


@asynccontextmanager
async def refreshing(app: FastAPI) -> AsyncIterator[None]:
    """The lifespan that `latest_findings` needs."""
    app.state.rechecker = Rechecker()
    with closing(Refresher(app.state.store, app.state.settings)) as app.state.refresher:
        yield


def rulebook_of(request: Request, profile: str | None = None) -> Rulebook:
    """A client may name a profile, but never a file."""
    settings = settings_of(request)
    if profile:
        checked_name(profile, profile_files(settings.checks_folder))
    return load_rulebook(settings, profile)


def latest_findings(
    request: Request, rulebook: Rulebook, *, most_wait: float = math.inf
) -> Latest | None:
    """The whole file's findings, less the accepted; None while the first check is running.

    Those of an earlier check come less what has been mended since. A page gives `most_wait`, and
    hardly waits at all for a store that is too large to be checked meanwhile.
    """
    settings = settings_of(request)
    with store_of(request).snapshot() as snapshot:
        accepted = accepted_in(snapshot, rulebook)
        if most_wait < math.inf and holdings(snapshot).records > _QUICK_STORE:
            most_wait = min(most_wait, _SHORT_WAIT)
    waits = min(settings.check_wait, most_wait), min(settings.first_check_wait, most_wait)
    refresher: Refresher = request.app.state.refresher
    if latest := refresher.latest(rulebook, *waits):
        latest.listing.silence(accepted)
        if not latest.current:
            rechecker: Rechecker = request.app.state.rechecker
            with store_of(request).snapshot() as snapshot:
                latest.listing.revise(rechecker.revision(latest.listing, snapshot, rulebook))
    return latest

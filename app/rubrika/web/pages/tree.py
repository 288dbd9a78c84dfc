"""/tree: one level of the hierarchy. The script opens a branch by fetching that branch's page."""

from fastapi import APIRouter, Request

from rubrika.lookup.hierarchy import level_under, paths_to_top, top_level
from rubrika.lookup.holdings import holdings
from rubrika.lookup.references import references
from rubrika.web.context import settings_of, store_of
from rubrika.web.pages.rendering import Offset, page_route, render
from rubrika.web.problems import no_record

router = APIRouter()


@page_route(router, "/tree")
def tops(request: Request, scheme: str = "", offset: Offset = 0) -> str:
    with store_of(request).snapshot() as snapshot:
        level = top_level(snapshot, scheme, offset=offset, settings=settings_of(request))
        held = holdings(snapshot)
    return render(request, "tree", level=level, root=None, held=held, scheme=scheme)


@page_route(router, "/tree/{scheme}/{slug}")
def branch(request: Request, scheme: str, slug: str, offset: Offset = 0) -> str:
    settings, path = settings_of(request), f"{scheme}/{slug}"
    with store_of(request).snapshot() as snapshot:
        if not snapshot.records.at(path):
            raise no_record(path)
        (root,) = references(snapshot, [path])
        level = level_under(snapshot, root.uri, offset=offset, settings=settings)
        paths = paths_to_top(snapshot, root.uri, settings=settings)
    return render(request, "tree", level=level, root=root, paths=paths)

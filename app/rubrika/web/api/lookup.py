"""/api/lookup, /api/suggest, /api/browse and /api/expand: what an OPAC calls."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import JSONResponse

from rubrika.language import Language
from rubrika.lookup import browsing, expansion, search
from rubrika.views.card import SEE
from rubrika.web.plumbing.context import language_of, settings_of, store_of
from rubrika.web.plumbing.quick_reads import Question, quick_reads_of

router = APIRouter(prefix="/api", tags=["lookup"])

OPENSEARCH = "application/x-suggestions+json"

Typed = Annotated[str, Query(description="What the reader typed: a heading, a part of one, an id.")]
Type = Annotated[str | None, Query(description="Only this entity type, such as `person`.")]
Scheme = Annotated[str | None, Query(description="Only this scheme.")]
Limit = Annotated[int, Query(ge=1, description="Lowered to the server's largest page.")]
Offset = Annotated[int, Query(ge=0)]


@router.get("/lookup")
async def lookup(
    request: Request,
    q: Typed,
    type: Type = None,
    scheme: Scheme = None,
    limit: Limit = 10,
    offset: Offset = 0,
) -> search.Hits:
    """Accepted headings for a text, best first, with their broader, narrower and related ones."""
    question = Question(q, type, scheme, limit, offset)
    return await quick_reads_of(request).page(question, search.Picked.as_hits)


@router.get(
    "/suggest", response_model=search.Suggestions, responses={200: {"content": {OPENSEARCH: {}}}}
)
async def suggest(
    request: Request,
    q: Typed,
    type: Type = None,
    scheme: Scheme = None,
    limit: Limit = 10,
    offset: Offset = 0,
    format: Literal["json", "opensearch"] = "json",
) -> search.Suggestions | Response:
    """The hits of a lookup without their links: for every keystroke."""
    question = Question(q, type, scheme, limit, offset)
    page = await quick_reads_of(request).page(question, search.Picked.as_suggestions)
    if format == "json":
        return page
    language = language_of(request)
    remarks = [_remark(hit, page.hits, language) for hit in page.hits]
    columns = [q, [hit.label for hit in page.hits], remarks, [hit.uri for hit in page.hits]]
    return JSONResponse(columns, media_type=OPENSEARCH)


def _remark(hit: search.Suggestion, page: list[search.Suggestion], language: Language) -> str:
    """Why a heading is offered, and its scheme if another scheme has it too."""
    see = SEE.format(form=hit.matched, heading=hit.label).say(language)
    is_twice = any(each.label == hit.label and each.scheme != hit.scheme for each in page)
    parts = (see if hit.via != "heading" else "", hit.scheme if is_twice else "")
    return " · ".join(filter(None, (*parts, hit.doubt(language))))


@router.get("/browse")
def browse(
    request: Request,
    start: Annotated[str, Query(alias="from", description="Where to open the catalogue.")] = "",
    cursor: Annotated[str | None, Query(description="An answer's `next` or `previous`.")] = None,
    type: Type = None,
    scheme: Scheme = None,
    limit: Limit = 20,
) -> browsing.BrowsePage:
    """Headings in filing order, with variants among them as see-references."""
    settings = settings_of(request)
    with store_of(request).snapshot() as snapshot:
        return browsing.browse(
            snapshot, start, cursor=cursor, type=type, scheme=scheme, limit=limit, settings=settings
        )


@router.get("/expand")
def expand(
    request: Request,
    q: Typed,
    narrower: Annotated[
        int | Literal["true", "false", ""],
        Query(description="Levels of narrower headings to add; `true` for as many as allowed."),
    ] = 0,
    type: Type = None,
    scheme: Scheme = None,
) -> expansion.Expansion:
    """Every form and id that a catalogue may have used for a heading."""
    settings = settings_of(request)
    if isinstance(narrower, str):
        narrower = settings.max_expand_depth if narrower == "true" else 0
    with store_of(request).snapshot() as snapshot:
        return expansion.expand(
            snapshot, q, narrower=narrower, type=type, scheme=scheme, settings=settings
        )

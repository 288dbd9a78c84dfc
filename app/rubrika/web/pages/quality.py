"""/quality: the findings of the whole file."""

from fastapi import APIRouter, Request

from rubrika.checks.profiles import profile_files
from rubrika.checks.report import accepting_command, folds, habit_summary, mending_commands
from rubrika.checks.whole_file import selection_of
from rubrika.views.holdings import holdings
from rubrika.web.pages.parts.findings import check_title, shown_findings
from rubrika.web.pages.parts.rendering import Offset, page_route, render
from rubrika.web.plumbing.context import settings_of, store_of
from rubrika.web.plumbing.findings import latest_findings, rulebook_of

router = APIRouter()

_PAGE = 25


@page_route(router, "/quality")
def quality(
    request: Request,
    only: str = "",
    severity: str = "",
    scheme: str = "",
    type: str = "",
    profile: str = "",
    offset: Offset = 0,
) -> str:
    settings, rulebook = settings_of(request), rulebook_of(request, profile or None)
    with store_of(request).snapshot() as snapshot:
        selection = selection_of(snapshot, rulebook, [only], [severity], [scheme], [type])
        held = holdings(snapshot)
    if not held.records:
        return render(request, "empty")
    if not (latest := latest_findings(request, rulebook, most_wait=settings.check_wait)):
        return render(request, "quality-running")
    with latest.listing as listing:
        # The list of checks is the way to choose one, so its own choice does not shorten it.
        counts = listing.counts(selection._replace(codes=(), severities=()))
        folded = folds(selection)
        habits = listing.habits(selection) if folded else []
        total = listing.counts(selection, folded=folded).total
        page = list(listing.findings(selection, offset=offset, limit=_PAGE, folded=folded))
    return render(
        request,
        "quality",
        listing=listing,
        is_current=latest.current,
        counts=counts,
        titles={code: check_title(rulebook, code) for code in (*counts.by_code, *selection.codes)},
        findings=shown_findings(page, rulebook),
        habits=[(h, habit_summary(h), mending_commands(h), accepting_command(h)) for h in habits],
        total=total,
        selected=total + sum(habit.total for habit in habits),
        offset=offset,
        size=_PAGE,
        held=held,
        profiles=sorted(profile_files(settings.checks_folder)),
        asked={
            "only": only,
            "severity": severity,
            "scheme": scheme,
            "type": type,
            "profile": profile,
        },
    )

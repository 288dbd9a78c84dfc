"""The HTML that answers at the addresses of linked data. Each function gives a whole page."""

from collections.abc import Iterable
from html import escape

import pyoxigraph as ox
from fastapi import Request

from rubrika.errors import RubrikaError
from rubrika.exchange.describing import record_description
from rubrika.querying.query import Table
from rubrika.skos.terms import expand, prefixed
from rubrika.skos.uris import is_web_address
from rubrika.store.snapshot import Snapshot
from rubrika.store.versions import StoredRecord
from rubrika.web.context import language_of
from rubrika.web.site_paths import local_link, site_path


def record_page(request: Request, snapshot: Snapshot, stored: StoredRecord) -> str:
    return _statements(request, snapshot, stored.id, record_description(snapshot, stored.path))


def scheme_page(request: Request, snapshot: Snapshot, name: str, triples: list[ox.Triple]) -> str:
    return _statements(request, snapshot, name, triples)


def ontology_page(request: Request, snapshot: Snapshot, triples: list[ox.Triple]) -> str:
    return _statements(request, snapshot, "Rubrika", triples)


def dataset_page(request: Request, snapshot: Snapshot, triples: list[ox.Triple]) -> str:
    return _statements(request, snapshot, "VoID", triples)


def sparql_page(request: Request, query: str, outcome: Table | RubrikaError | None) -> str:
    """The form, with the result or the error of the query that was sent, if one was."""
    body = (
        f'<form action="{escape(site_path(request, "/sparql"))}">'
        f'<textarea name="query" rows="12" cols="100" aria-label="SPARQL">\n{escape(query)}'
        "</textarea><p><button>OK</button></p></form>"
    )
    if isinstance(outcome, RubrikaError):
        body += f"<pre>{escape(outcome.text.say(language_of(request)))}</pre>"
    elif outcome:
        rows = [outcome.columns, *outcome.rows, *([["…"]] if outcome.has_more else [])]
        body += _table([escape(str(cell or "")) for cell in row] for row in rows)
    return _page(request, "SPARQL", body)


def _statements(request: Request, snapshot: Snapshot, name: str, triples: list[ox.Triple]) -> str:
    labels = {t.subject: t.object for t in triples if t.predicate.value == expand("rdfs:label")}

    def text(term: object) -> str:
        return prefixed(getattr(term, "value", ""))

    def shown(term: object) -> str:
        if isinstance(term, ox.NamedNode) and is_web_address(term.value):
            link = local_link(request, snapshot.uris.base, term.value)
            return f'<a href="{escape(link)}">{escape(text(labels.get(term, term)))}</a>'
        return escape(text(term))

    title = text(labels.get(triples[0].subject)) or name
    return _page(request, title, _table(map(shown, triple) for triple in triples))


def _table(rows: Iterable[Iterable[str]]) -> str:
    lines = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>\n" for row in rows)
    return f"<table>\n{''.join(lines)}</table>"


def _page(request: Request, title: str, body: str) -> str:
    return (
        f'<!doctype html>\n<html lang="{language_of(request)}"><meta charset="utf-8">'
        f"<title>{escape(title)}</title>\n<h1>{escape(title)}</h1>\n{body}</html>\n"
    )

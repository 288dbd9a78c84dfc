"""The worker's side: guards a query, runs it on a read-only graph and hands back the result."""

import faulthandler
import os
import queue
import sys
import threading
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import islice
from typing import Any, NamedTuple

import pyoxigraph as ox

from rubrika.authority.headings.filing import filing_key
from rubrika.errors import InputError, LimitError, RubrikaError
from rubrika.language import Text
from rubrika.lookup.search import matching_uris
from rubrika.processes import give_way
from rubrika.publishing.rdf_formats import RDF_FORMATS, well_formed_xml, write_triples
from rubrika.querying.guard import refuse_unsafe
from rubrika.querying.query import SOLUTION_FORMATS, Cell, Formats, Query, Table, UnfitFormatError
from rubrika.querying.text_search import answered, searches_in
from rubrika.settings import MEGABYTE, Settings
from rubrika.skos.terms import PREFIXES, expand
from rubrika.store.store import Store

# An open graph keeps its files on disk, even when its generation has been replaced.
IDLE_SECONDS = 5.0
_GRACE_SECONDS = 5.0

_TOO_LARGE = Text(
    "Результат больше предела в {limit:g} МБ (max_result_mb). Нужен LIMIT или выгрузка.",
    "The result is over the limit of {limit:g} MB (max_result_mb). Add a LIMIT, or take a dump.",
)
_UNFIT = Text(
    "Результат этого запроса можно получить только в форматах: {known}.",
    "The result of this query can be had only as: {known}.",
)
_FAILED = Text("Запрос не выполнен: {cause}", "The query failed: {cause}")

Result = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples


class Job(NamedTuple):
    query: Query
    folder: str
    token: str
    base: str
    formats: Formats | None
    """`None` asks for a table."""
    max_rows: int | None
    settings: Settings


class _Meter:
    def __init__(self, max_mb: float) -> None:
        self._max_mb = max_mb
        self._size = 0

    def add(self, size: int) -> None:
        self._size += size
        if self._size > self._max_mb * MEGABYTE:
            raise LimitError(_TOO_LARGE.format(limit=self._max_mb))


class _MeteredBuffer(BytesIO):
    def __init__(self, meter: _Meter) -> None:
        super().__init__()
        self._meter = meter

    def write(self, data: Any) -> int:
        self._meter.add(len(data))
        return super().write(data)


def answer_queries(messages: Iterator[Job]) -> Iterator[object]:
    """For each job, yields its process id as a receipt, and then the result or the error."""
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def listen() -> None:  # `messages` ends the process when the parent goes, even in mid-query
        for job in messages:
            jobs.put(job)

    give_way()  # it loads a native module, which is safest before any thread waits on a pipe
    threading.Thread(target=listen, daemon=True).start()
    opened = _Opened()
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        while True:
            try:
                job = jobs.get(timeout=IDLE_SECONDS if opened else None)
            except queue.Empty:
                opened.rest()
                continue
            yield os.getpid()
            # Oxigraph's parser holds the interpreter's lock, which would keep `listen` from ever
            # seeing that the parent has gone. This timer needs no lock.
            if limit := job.settings.query_timeout:
                seconds = min(limit + _GRACE_SECONDS, threading.TIMEOUT_MAX / 2)
                faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
            reply = _reply(job, opened)
            faulthandler.cancel_dump_traceback_later()
            yield reply
            del reply


class _Opened:
    """What a worker keeps open from one query to the next."""

    def __init__(self) -> None:
        self._graphs: dict[str, ox.Store] = {}
        self._store: Store | None = None

    def __bool__(self) -> bool:
        return bool(self._graphs or self._store)

    def graph(self, job: Job) -> ox.Store:
        if job.token not in self._graphs:
            self._graphs = {job.token: ox.Store.read_only(job.folder)}
        return self._graphs[job.token]

    def store(self, job: Job) -> Store:
        if not self._store or self._store.folder != job.settings.store:
            self._store = Store(job.settings)
        return self._store

    def rest(self) -> None:
        """A large store takes longer to open than a text search to run, so it stays if it can."""
        self._graphs = {}
        if self._store and not self._store.holds_current_generation():
            self._store.close()
            self._store = None


def _reply(job: Job, opened: _Opened) -> object:
    try:
        refuse_unsafe(job.query.text, job.base)
        if not (searches := searches_in(job.query.text, job.base)):
            return _result(opened.graph(job), job)
        # The indexes lie in the ledger, and only a snapshot of our own pairs them with a graph.
        with opened.store(job).snapshot() as snapshot, snapshot.graph.engine() as graph:
            find = partial(matching_uris, snapshot, settings=job.settings)
            text = answered(job.query.text, searches, find)
            refuse_unsafe(text, job.base)
            return _result(graph, job._replace(query=replace(job.query, text=text)))
    except RubrikaError as error:
        return type(error)(error.text)  # without the traceback, which holds the graph open
    except (RuntimeError, ValueError, SyntaxError) as error:
        return InputError(_FAILED.format(cause=error))


def _result(graph: ox.Store, job: Job) -> object:
    result, meter = _evaluated(graph, job), _Meter(job.settings.max_result_mb)
    if job.formats is None:
        return _table(result, job.max_rows, meter)
    return _document(result, job.formats, meter)


def _sort_key(*terms: object) -> ox.Literal | None:
    """`rb:sortKey`: hexadecimal digits sort by code point as the filing key's bytes do."""
    if len(terms) == 1 and isinstance(terms[0], ox.Literal):
        return ox.Literal(filing_key(terms[0].value).hex())
    return None


def _evaluated(graph: ox.Store, job: Job) -> Result:
    query = job.query
    dataset: dict[str, Any] = {}
    if query.default_graphs or query.named_graphs:
        dataset["default_graph"] = [ox.NamedNode(iri) for iri in query.default_graphs]
        dataset["named_graphs"] = [ox.NamedNode(iri) for iri in query.named_graphs]
    functions: Any = {ox.NamedNode(expand("rb:sortKey")): _sort_key}
    return graph.query(
        query.text, base_iri=job.base, prefixes=PREFIXES, custom_functions=functions, **dataset
    )


def _document(result: Result, formats: Formats, meter: _Meter) -> tuple[str, bytes]:
    out = _MeteredBuffer(meter)
    if isinstance(result, ox.QueryTriples):
        if not formats.graph:
            raise UnfitFormatError(_UNFIT.format(known=", ".join(RDF_FORMATS)))
        write_triples(result, out, formats.graph)
        return formats.graph, out.getvalue()
    if not formats.solutions:
        raise UnfitFormatError(_UNFIT.format(known=", ".join(SOLUTION_FORMATS)))
    target = well_formed_xml(out) if formats.solutions == "xml" else out
    result.serialize(target, SOLUTION_FORMATS[formats.solutions])
    return formats.solutions, out.getvalue()


def _table(result: Result, max_rows: int | None, meter: _Meter) -> Table:
    source: Iterator[Iterable[Any]]
    columns: tuple[str, ...]
    if isinstance(result, ox.QueryBoolean):
        columns, source = ("answer",), iter([[ox.Literal(bool(result))]])
    elif isinstance(result, ox.QueryTriples):
        columns, source = ("subject", "predicate", "object"), result
    else:
        columns, source = tuple(variable.value for variable in result.variables), result
    rows = []
    for terms in islice(source, max_rows):
        rows.append(row := tuple(map(_cell, terms)))
        meter.add(1 + sum(len(cell.value.encode()) for cell in row if cell))
    has_more = len(rows) == max_rows and next(source, None) is not None
    return Table(columns, rows, has_more, is_graph=isinstance(result, ox.QueryTriples))


def _cell(term: object) -> Cell | None:
    if isinstance(term, ox.NamedNode):
        return Cell(term.value, "uri")
    if isinstance(term, ox.Literal):
        return Cell(term.value, "literal", term.language, sys.intern(term.datatype.value))
    if term is None:
        return None
    return Cell(str(term), "bnode" if isinstance(term, ox.BlankNode) else "triple")

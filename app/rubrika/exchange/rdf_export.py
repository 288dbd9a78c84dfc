"""Writes the graph as RDF."""

from datetime import datetime
from typing import BinaryIO

import pyoxigraph as ox

from rubrika.settings import Settings
from rubrika.skos.terms import PREFIXES
from rubrika.store.snapshot import Snapshot

_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "jsonld": ox.RdfFormat.JSON_LD,
    "rdfxml": ox.RdfFormat.RDF_XML,
}


def write_rdf(
    snapshot: Snapshot,
    out: BinaryIO,
    format: str,
    settings: Settings,
    *,
    scheme: str | None = None,
    since: datetime | None = None,
) -> None:
    with snapshot.graph.engine() as engine:
        engine.dump(out, _FORMATS[format], from_graph=ox.DefaultGraph(), prefixes=PREFIXES)

"""Describes the whole dataset (VoID) and its SPARQL endpoint."""

from collections import Counter
from collections.abc import Iterator
from urllib.parse import quote

import pyoxigraph as ox

from rubrika.authority.matches import vocabulary_name
from rubrika.publishing.descriptions import imprint, scheme_imprint, statement
from rubrika.publishing.rdf_formats import RDF_FORMATS
from rubrika.settings import Settings
from rubrika.skos.terms import expand, prefixed
from rubrika.store.snapshot import Snapshot

_DEFAULT_TITLE = "Rubrika"


def _dataset(snapshot: Snapshot) -> ox.NamedNode:
    return ox.NamedNode(f"{snapshot.uris.base}/.well-known/void#dataset")


def _counts(snapshot: Snapshot) -> Iterator[ox.Triple]:
    dataset = _dataset(snapshot)
    yield statement(dataset, "void:triples", ox.Literal(snapshot.tallies.triples()))
    schemes = Counter[str]()
    for (name, _, _), count in snapshot.tallies.shelves().items():
        schemes[name] += count
    yield statement(dataset, "void:entities", ox.Literal(schemes.total()))
    for name, count in schemes.items():
        yield statement(ox.NamedNode(snapshot.uris.of(name)), "void:entities", ox.Literal(count))
    for iri, count in snapshot.tallies.classes().items():
        part = ox.NamedNode(f"{dataset.value}-{prefixed(iri).replace(':', '-')}")
        yield statement(dataset, "void:classPartition", part)
        yield statement(part, "void:class", ox.NamedNode(iri))
        yield statement(part, "void:entities", ox.Literal(count))


def _linksets(snapshot: Snapshot) -> Iterator[ox.Triple]:
    """One for each scheme and each vocabulary, loaded or not, that its records are matched with."""
    dataset = _dataset(snapshot)
    document = dataset.value.partition("#")[0]
    for (name, space), count in snapshot.tallies.matches().items():
        if space.startswith(snapshot.uris.of("")):
            target = ox.NamedNode(space.removesuffix("/"))
            key = f"scheme/{snapshot.uris.path(target.value)}"
        else:
            key = f"vocabulary/{quote(space, safe=':/')}"
            target = ox.NamedNode(f"{document}#{key}")
            yield statement(target, "rdf:type", ox.NamedNode(expand("void:Dataset")))
            yield statement(target, "dct:title", ox.Literal(vocabulary_name(space)))
            yield statement(target, "void:uriSpace", ox.Literal(space))
        linkset = ox.NamedNode(f"{document}#links/{name}/{key}")
        yield statement(dataset, "void:subset", linkset)
        yield statement(linkset, "rdf:type", ox.NamedNode(expand("void:Linkset")))
        yield statement(linkset, "void:linkPredicate", ox.NamedNode(expand("skos:exactMatch")))
        yield statement(linkset, "void:subjectsTarget", ox.NamedNode(snapshot.uris.of(name)))
        yield statement(linkset, "void:objectsTarget", target)
        yield statement(linkset, "void:triples", ox.Literal(count))


def dataset_description(snapshot: Snapshot, settings: Settings) -> list[ox.Triple]:
    """Counts, the endpoint and the dumps: of the whole, and of each scheme as a subset.

    The whole comes first.
    """
    base, dataset = snapshot.uris.base, _dataset(snapshot)
    title = ox.Literal(settings.title or _DEFAULT_TITLE)
    triples = [
        *snapshot.graph.construct("describe/dataset", base=[ox.Literal(base)]),
        *imprint(dataset, title, settings.publisher, settings.license),
        *_dumps(dataset, f"{base}/api/export?"),
        *_counts(snapshot),
        *_linksets(snapshot),
    ]
    for change in snapshot.records.changes(1):
        moment = change.time.isoformat(timespec="seconds")
        modified = ox.Literal(moment, datatype=ox.NamedNode(expand("xsd:dateTime")))
        triples.append(statement(dataset, "dct:modified", modified))
    for name in snapshot.records.schemes():
        scheme = ox.NamedNode(snapshot.uris.of(name))
        triples += [
            statement(dataset, "void:subset", scheme),
            statement(scheme, "rdf:type", ox.NamedNode(expand("void:Dataset"))),
            *scheme_imprint(snapshot, name, settings),
            *_dumps(scheme, f"{base}/api/export?scheme={name}&"),
        ]
    return sorted(set(triples), key=lambda triple: (triple.subject != dataset, str(triple)))


def _dumps(dataset: ox.NamedNode, address: str) -> list[ox.Triple]:
    dumps = (ox.NamedNode(f"{address}format={format}") for format in RDF_FORMATS)
    return [statement(dataset, "void:dataDump", dump) for dump in dumps]


def service_description(snapshot: Snapshot) -> list[ox.Triple]:
    """The SPARQL 1.1 Service Description of the endpoint."""
    base = ox.Literal(snapshot.uris.base)
    return sorted(snapshot.graph.construct("describe/service", base=[base]), key=str)

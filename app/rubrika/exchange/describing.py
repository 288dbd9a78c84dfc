"""What is published at the URI of a record, of a scheme and of the ontology."""

from collections.abc import Iterable, Iterator
from functools import cache

import pyoxigraph as ox

from rubrika.resources import resource
from rubrika.settings import Settings
from rubrika.skos.terms import expand
from rubrika.skos.uris import is_web_address
from rubrika.store.snapshot import Snapshot

_LEADING = [expand(name) for name in ("rdf:type", "rdfs:label", "skos:prefLabel", "skos:altLabel")]
_RANK = {iri: rank for rank, iri in enumerate(_LEADING)}


def record_description(snapshot: Snapshot, path: str) -> list[ox.Triple]:
    """All about a record, then the labels of what it links to."""
    return _described(snapshot, snapshot.uris.of(path), ())


def scheme_description(snapshot: Snapshot, name: str, settings: Settings) -> list[ox.Triple]:
    """A scheme with its top concepts and their labels. Raises `NotFoundError`."""
    snapshot.records.scheme(name)
    return _described(snapshot, snapshot.uris.of(name), scheme_imprint(snapshot, name, settings))


def _described(snapshot: Snapshot, uri: str, more: Iterable[ox.Triple]) -> list[ox.Triple]:
    """The order is fixed, so the same statements always make the same bytes and the same ETag."""

    def order(triple: ox.Triple) -> tuple[object, ...]:
        subject, predicate = str(triple.subject)[1:-1], triple.predicate.value
        is_neighbour = subject.partition("#")[0] != uri
        return (
            is_neighbour,
            subject,
            _RANK.get(predicate, len(_RANK)),
            predicate,
            str(triple.object),
        )

    node = [ox.NamedNode(uri)]
    own = snapshot.graph.construct("describe/statements", resource=node)
    labels = snapshot.graph.construct("describe/neighbours", resource=node)
    return sorted({*own, *labels, *more}, key=order)


def scheme_imprint(snapshot: Snapshot, name: str, settings: Settings) -> list[ox.Triple]:
    """A scheme's title, publisher and licence. They are settings, so the graph lacks them."""
    title, publisher, license = (
        settings.for_scheme(name, setting) for setting in ("title", "publisher", "license")
    )
    node = ox.NamedNode(snapshot.uris.of(name))
    label = ox.Literal(title or name, language=snapshot.records.scheme(name).language)
    return [statement(node, "rdfs:label", label), *imprint(node, label, publisher, license)]


def imprint(
    node: ox.NamedNode, title: ox.Literal, publisher: str, license: str
) -> Iterator[ox.Triple]:
    yield statement(node, "dct:title", title)
    if publisher:
        yield statement(node, "dct:publisher", _address_or_text(publisher))
    if license:
        name = "dct:license" if is_web_address(license) else "dct:rights"
        yield statement(node, name, _address_or_text(license))


def statement(subject: ox.NamedNode, name: str, value: ox.NamedNode | ox.Literal) -> ox.Triple:
    """A triple whose predicate is given by its prefixed name."""
    return ox.Triple(subject, ox.NamedNode(expand(name)), value)


def _address_or_text(text: str) -> ox.NamedNode | ox.Literal:
    return ox.NamedNode(text) if is_web_address(text) else ox.Literal(text)


@cache
def ontology() -> tuple[ox.Triple, ...]:
    """Our own terms, in the order of their file."""
    return tuple(quad.triple for quad in ox.parse(path=resource("ontology/rubrika.ttl")))

"""A SKOS file as authority records, with an account of what they have no place for."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from urllib.parse import urlsplit

from rubrika.authority.coded_data import timestamp
from rubrika.authority.headings.heading import heading_of
from rubrika.authority.matches import is_web_address, outside_match_field
from rubrika.editing.marc_edits import AGENCY, COUNTRY
from rubrika.errors import InputError
from rubrika.exchange.conversion import fields
from rubrika.exchange.conversion.fields import Label, exact_heading, in_block
from rubrika.exchange.conversion.plain_text import whole
from rubrika.exchange.conversion.skos.concepts import Concept, Concepts, concept_id
from rubrika.exchange.conversion.skos.statements import Statements, Value
from rubrika.exchange.conversion.skos.syntaxes import NO_BASE, Document
from rubrika.language import Text
from rubrika.marc import limits
from rubrika.marc.record import Entry, Field, Notice, Original, Rejection
from rubrika.marc.sources.containers import Content
from rubrika.resources import mapping

MAX_FILE_BYTES = 512 * limits.MIB

_NOTES = mapping("conversion")["skos"]["notes"]
_MOMENT = re.compile(r"[1-9]\d{3}-\d\d-\d\d(?:T\d\d:\d\d:\d\d)?")
_PLAINLY_RUSSIAN = re.compile(r"[А-яЁё][А-яЁё\W\d]*")
_MOST_NAMED = 100

_NO_CONCEPTS = Text(
    "это RDF, но в нём нет ни одного понятия SKOS с названием (skos:prefLabel)",
    "this is RDF, but it holds no SKOS concept with a label (skos:prefLabel)",
)
_NAMELESS = Text("у понятия {uri} нет skos:prefLabel", "the concept {uri} has no skos:prefLabel")
_LOST_OF_CONCEPTS = Text(
    "сведения о понятиях, которым нет места в RUSMARC, опущены ({total}): {names}",
    "statements about concepts that have no place in RUSMARC were left out ({total}): {names}",
)
_LOST_OF_OTHERS = Text(
    "сведения о схемах, коллекциях и прочем, что не понятие, опущены ({total}): {names}",
    "statements about schemes, collections and all else that is no concept were left out "
    "({total}): {names}",
)
_LOST_TAGS = Text(
    "тексты сохранены, но их языковые метки в RUSMARC точно не передаются ({total}): {names}",
    "texts were kept, but RUSMARC cannot hold their language tags in full ({total}): {names}",
)
_OUTSIDE = Text(
    "ссылок на понятия, которых нет в файле: {count} (например, {uri}). Они сохранены и "
    "заработают, когда эти понятия будут загружены",
    "links to concepts that are not in the file: {count} (such as {uri}). They are kept, and will "
    "resolve when those concepts are imported",
)
_FORMAT = Text(
    "формат: SKOS ({syntax}); кодировка: {encoding}; понятий: {count}",
    "format: SKOS ({syntax}); encoding: {encoding}; concepts: {count}",
)


def read_skos(
    content: Content, form: str, forced: str | None, flag: str
) -> Iterator[Entry | Rejection | Notice]:
    name = content.name
    document = Document(whole(content.blocks, MAX_FILE_BYTES), form, forced, flag)
    concepts = Concepts(Statements(document.quads()))
    if not concepts.found:
        raise InputError(_NO_CONCEPTS)
    for position, concept in enumerate(concepts.found.values(), 1):
        deleted = _is_deprecated(concept, concepts.statements)
        yield fields.entry_of(_fields(concept, concepts, deleted), name, position, deleted=deleted)
    for position, uri in enumerate(concepts.nameless, len(concepts.found) + 1):
        yield Rejection(_NAMELESS.format(uri=uri), Original("text", "utf-8", b""), name, position)
    concepts.finish()
    for text in (*document.warnings, *_losses(concepts)):
        yield Notice(text, name)
    summary = _FORMAT.format(
        syntax=document.syntax_name, encoding=document.encoding, count=len(concepts.found)
    )
    yield Notice(summary, name)


def _fields(concept: Concept, concepts: Concepts, deleted: bool) -> Iterator[Field]:
    uri, heading = concept.uri, concept.preferred[0]
    cataloguing = fields.cataloguing_language(heading)

    def languages(label: Label) -> str:
        if label.language == cataloguing == "rus" and _PLAINLY_RUSSIAN.fullmatch(label.text):
            return ""
        return label.language and cataloguing + label.language

    def form(block: str, label: Label, code: str = "") -> Field:
        written = exact_heading(concept.kind, label.text)
        return in_block(block, written, ("5", code), ("8", languages(label)))

    yield from _provenance(concept, concepts.statements)
    yield form("2", heading)
    yield from (form("7", label) for label in concept.preferred[1:])
    yield from (form("4", label) for label in concepts.labels_of_kind(uri, "altLabel"))
    yield from (form("4", label, "z0") for label in concepts.labels_of_kind(uri, "hiddenLabel"))
    yield from _links(concept, concepts)
    for name, tag in _NOTES.items():
        for note in concepts.labels(uri, name):
            differs = note.language != cataloguing
            yield from fields.note_fields(tag, note.text, languages(note) if differs else "")
    for system, entry in fields.CLASS_SYSTEMS.items():
        for number in concepts.labels(uri, entry["property"]):
            yield fields.class_field(system, number.text)
    if deleted:
        yield from _successors(concept, concepts)


def _provenance(concept: Concept, statements: Statements) -> Iterator[Field]:
    uri = concept.uri
    created, modified = (_moment(statements, uri, name) for name in ("dct:created", "dct:modified"))
    yield Field("001", value=concept.id)
    if modified:
        yield Field("005", value=timestamp(modified))
    for name in ("skos:exactMatch", "owl:sameAs"):
        for match in filter(is_web_address, statements.resources(uri, name)):
            statements.use(uri, name, Value(match, "", True))
            yield outside_match_field(match)
    has_address = not uri.startswith(("_:", NO_BASE))
    if has_address:
        yield Field("033", "  ", (("a", uri),))
    yield fields.general_data(concept.preferred[0], f"{created:%Y%m%d}" if created else "")
    yield Field("152", "  ", (("a", "SKOS"),))
    if has_address and is_web_address(uri):
        yield Field("801", " 0", (("a", "XX"), ("b", urlsplit(uri).hostname or "")))
    yield Field("801", " 1", (("a", COUNTRY), ("b", AGENCY)))


def _moment(statements: Statements, uri: str, name: str) -> datetime | None:
    """The latest date that is given, by the clock of whoever gave it."""
    for value in reversed(statements.values(uri, name)):
        if found := _MOMENT.match(value.text):
            try:
                moment = datetime.fromisoformat(found[0])
            except ValueError:
                continue
            statements.use(uri, name, value)
            return moment
    return None


def _is_deprecated(concept: Concept, statements: Statements) -> bool:
    values = statements.values(concept.uri, "owl:deprecated")
    for value in values:
        statements.use(concept.uri, "owl:deprecated", value)
    return any(value.text in ("true", "1") for value in values)


def _links(concept: Concept, concepts: Concepts) -> list[Field]:
    links = []
    for code, uri in concept.links:
        if target := concepts.found.get(uri):
            links.append(in_block("5", target.heading, ("3", target.id), ("5", code)))
        else:
            unknown = Field(concept.heading.tag, concept.heading.indicators)
            links.append(in_block("5", unknown, ("3", concept_id(uri)), ("5", code)))
    return sorted(links, key=lambda link: (link.first("5"), link.first("a"), link.first("3")))


def _successors(concept: Concept, concepts: Concepts) -> Iterator[Field]:
    for uri in concepts.statements.resources(concept.uri, "dct:isReplacedBy"):
        if target := concepts.found.get(uri):
            concepts.statements.use(concept.uri, "dct:isReplacedBy", Value(uri, "", True))
            yield Field("835", "  ", (("b", heading_of(target.heading).label),))


def _losses(concepts: Concepts) -> Iterator[Text]:
    statements, found = concepts.statements, concepts.found
    in_file = {*found, *concepts.nameless}
    others = statements.about.keys() - in_file
    for message, counts in (
        (_LOST_OF_CONCEPTS, statements.unused(found)),
        (_LOST_OF_OTHERS, statements.unused(others)),
        (_LOST_TAGS, concepts.lost_tags),
    ):
        if counts:
            yield message.format(total=counts.total(), names=_listed(counts))
    if outside := [uri for each in found.values() for _, uri in each.links if uri not in in_file]:
        yield _OUTSIDE.format(count=len(outside), uri=min(outside))


def _listed(counts: Counter[str]) -> str:
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    names = ", ".join(f"{name[:200]} ({count})" for name, count in ranked[:_MOST_NAMED])
    return names + ("…" if len(ranked) > _MOST_NAMED else "")

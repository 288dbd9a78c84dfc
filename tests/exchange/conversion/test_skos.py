import socket
import unicodedata
from collections import defaultdict
from contextlib import closing

import pytest
from pyoxigraph import NamedNode, Quad, RdfFormat, parse, serialize

from rubrika.errors import InputError, LimitError
from rubrika.exchange.conversion.skos import statements
from rubrika.exchange.conversion.skos.concepts import concept_id
from rubrika.marc.reading import parse_text
from rubrika.marc.writing import Writer, original_of
from rubrika.settings import Settings
from rubrika.store.store import Store
from tests.exchange.conversion.converted import Converted, imported
from tests.records import exported

SKOS = "http://www.w3.org/2004/02/skos/core#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
PREFIXES = f"""@prefix : <http://example.org/t/> . @prefix skos: <{SKOS}> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix mads: <http://www.loc.gov/mads/rdf/v1#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
"""
THESAURUS = f"""{PREFIXES}
:all a skos:ConceptScheme ; skos:prefLabel "Тезаурус"@ru .
:group a skos:Collection ; skos:prefLabel "Группа"@ru ; skos:member :bridges, :roads .
:bridges a skos:Concept ; skos:prefLabel "Bridges"@en, "Мосты"@ru, "Ponts"@fr ;
  skos:altLabel "Виадуки"@ru, "Viaducts"@en ; skos:hiddenLabel "Масты"@ru ; skos:broader :works ;
  skos:related :roads ; skos:scopeNote "Цена $5"@ru, "Not teeth"@en ; skos:notation "B.1" ;
  dct:created "2001-02-03" ; dct:modified "2020-03-03T10:56:16.008+01:00" ; :span 12 ;
  skos:exactMatch <http://www.wikidata.org/entity/Q12280> ; skos:closeMatch <http://a.example/1> .
:works xl:prefLabel [ a xl:Label ; xl:literalForm "Сооружения"@ru ] ; xl:altLabel :label .
:label xl:literalForm "Постройки"@ru .
:roads a skos:Concept ; skos:prefLabel "Roads"@en .
"""
BRIDGES, WORKS, ROADS = (
    concept_id(f"http://example.org/t/{name}") for name in ("bridges", "works", "roads")
)


def in_syntax(syntax):
    quads = list(parse(THESAURUS, RdfFormat.TURTLE))
    if syntax == RdfFormat.N_QUADS:
        graph = NamedNode("http://example.org/graph")
        quads += [Quad(*quad.triple, graph) for quad in quads]
    return serialize(reversed(quads) if syntax != RdfFormat.N_QUADS else quads, format=syntax)


def by_id(data):
    return {record.control("001"): record for record in Converted(data).records}


def facts(quads, names=None):
    """Labels, notes and links by property; with `names`, about the URIs that records stand for."""
    found = defaultdict(set)
    for subject, predicate, value, _ in quads:
        if predicate.value.startswith(SKOS) and (names is None or subject in names):
            about, target = (names.get(t, t) if names else t for t in (subject, value))
            said = (target.value, getattr(target, "language", None))
            found[predicate.value.removeprefix(SKOS)].add((about.value, *said))
    return found


def facts_in(store):
    with store.snapshot() as snapshot, snapshot.graph.engine() as engine:
        quads = list(engine)
    same = NamedNode("http://www.w3.org/2002/07/owl#sameAs")
    own = [q for q in quads if q.predicate == same and "wikidata" not in q.object.value]
    return facts(quads, {quad.subject: quad.object for quad in own})


def test_a_concept_becomes_a_whole_record():
    expected = f"""LDR 00000nx##j2200000###450#
        001 {BRIDGES}
        005 20200303105616.0
        017 7#$ahttp://www.wikidata.org/entity/Q12280$2uri
        033 ##$ahttp://example.org/t/bridges
        100 ##$a20010203arusy50######ca0
        152 ##$aSKOS
        250 ##$aМосты
        330 1#$8ruseng$aNot teeth
        330 1#$aЦена {{dollar}}5
        450 ##$8ruseng$aViaducts
        450 ##$aВиадуки
        450 ##$5z0$aМасты
        550 ##$3{WORKS}$5g$aСооружения
        550 ##$3{ROADS}$5z$aRoads
        686 ##$aB.1
        750 ##$8ruseng$aBridges
        750 ##$8rusfre$aPonts
        801 #0$aXX$bexample.org
        801 #1$aRU$bRubrika"""
    assert by_id(THESAURUS)[BRIDGES] == parse_text(expected)


def test_skos_xl_labels_and_the_links_back():
    assert Converted(THESAURUS).lines("245")[1:] == [
        ["250 ##$aСооружения", "450 ##$aПостройки", f"550 ##$3{BRIDGES}$5h$aМосты"],
        ["250 ##$8engeng$aRoads", f"550 ##$3{BRIDGES}$5z$aМосты"],
    ]


def test_what_has_no_place_is_counted_and_named():
    of_concepts, of_others, _ = Converted(THESAURUS).notices
    assert of_concepts.endswith("(2): http://example.org/t/span (1), skos:closeMatch (1)")
    assert of_others.endswith(
        "(6): skos:member (2), skos:prefLabel (2), skos:Collection (1), skos:ConceptScheme (1)"
    )


@pytest.mark.parametrize("syntax", ["RDF_XML", "N_TRIPLES", "N_QUADS", "JSON_LD", "TRIG"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_every_syntax_and_order_gives_the_same_records(syntax, encoding):
    data = in_syntax(getattr(RdfFormat, syntax)).decode().encode(encoding)
    assert by_id(data) == by_id(THESAURUS)


def test_labels_languages_and_links_come_back(store):
    imported(store, THESAURUS)
    found, given = facts_in(store), facts(parse(THESAURUS, RdfFormat.TURTLE))
    for name in ("broader", "scopeNote"):
        assert found[name] == given[name]
    bridges = "http://example.org/t/bridges"
    assert {fact for fact in given["prefLabel"] if fact[0] == bridges} < found["prefLabel"]
    assert given["exactMatch"] < found["exactMatch"]


def test_ids_tell_apart_what_only_case_or_namespace_does():
    uris = ["http://a.example/x", "http://a.example/X", "http://b.example/x", "http://a.example/я"]
    assert len({concept_id(uri).lower() for uri in uris}) == 4
    assert "bridges-" + BRIDGES[-8:] == BRIDGES


def test_a_link_to_another_file_resolves_when_that_comes(store):
    report = imported(store, f'{PREFIXES} :a skos:prefLabel "Мосты"@ru ; skos:broader :b .')
    assert "not in the file: 1" in report.notices[0].text.en
    imported(store, f'{PREFIXES} :b skos:prefLabel "Сооружения"@ru .')
    assert facts_in(store)["broader"] == {
        ("http://example.org/t/a", "http://example.org/t/b", None)
    }


def test_types_deletions_blank_nodes_and_concepts_with_no_label():
    data = f"""{PREFIXES}
        :p a mads:PersonalName ; skos:prefLabel "Гоголь, Николай Васильевич (1809—1852)"@ru .
        :q a mads:PersonalName ; skos:prefLabel "Gogol, Nikolai, 1809-1852"@en-GB .
        [] a mads:Geographic ; skos:prefLabel "Томск" .
        :old skos:prefLabel "Яновский"@ru ; owl:deprecated true ; dct:isReplacedBy :p .
        :bare a skos:Concept ; skos:broader :p ."""
    result = Converted(data)
    assert result.lines("2") == [
        ["200 #1$aГоголь$gНиколай Васильевич$f1809—1852"],
        ["200 #1$8engeng$aGogol, Nikolai, 1809-1852"],
        ["215 ##$aТомск"],
        ["250 ##$aЯновский"],
    ]
    old = result.records[-1]
    assert (old.leader[5], old.first("835").first("b")[:6]) == ("d", "Гоголь")
    assert result.reasons == ["the concept http://example.org/t/bare has no skos:prefLabel"]
    assert any(notice.endswith("(1): en-gb (1)") for notice in result.notices)
    assert Converted(data).records == result.records


def test_a_long_note_still_fits_iso2709():
    note = " ".join(f"слово{n}" for n in range(2_000))
    (record,) = Converted(f'{PREFIXES} :a skos:prefLabel "Мосты" ; skos:note "{note}" .').records
    assert " ".join(field.first("a") for field in record.all("300")) == note
    assert Writer("iso2709", "utf-8").record(original_of(record))


def rdf_xml(doctype, label="Мосты", about="http://example.org/t/a"):
    return f"""<?xml version="1.0"?>{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns:s="{SKOS}">
        <s:Concept rdf:about="{about}"><s:prefLabel>{label}</s:prefLabel></s:Concept></rdf:RDF>"""


def test_an_entity_may_abbreviate_a_namespace():
    doctype = '<!DOCTYPE rdf:RDF [<!ENTITY t "http://example.org/t/">]>'
    assert by_id(rdf_xml(doctype, about="&t;a")) == by_id(rdf_xml(""))


def test_nothing_is_fetched(tmp_path):
    (tmp_path / "own.txt").write_text("Мосты", encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as mock:
        mock.setblocking(False)
        address = f"http://127.0.0.1:{mock.getsockname()[1]}/x"
        for context in (f'"{address}"', f'[{{}}, "{address}"]', f'{{"@import": "{address}"}}'):
            with pytest.raises(InputError, match="nothing is ever fetched"):
                Converted(f'{{"@context": {context}, "@id": "http://example.org/t/a"}}')
        for entity in (
            f'e SYSTEM "{address}"',
            f'e SYSTEM "{(tmp_path / "own.txt").as_uri()}"',
            f'% e SYSTEM "{address}"',
            'd "Мосты"><!ENTITY e "&d;&d;"',
        ):
            with pytest.raises(InputError, match="never expanded"):
                Converted(rdf_xml(f"<!DOCTYPE rdf:RDF [<!ENTITY {entity}>]>", "&e;"))
        assert Converted(rdf_xml(f'<!DOCTYPE rdf:RDF SYSTEM "{address}">')).records
        assert Converted(
            f'{PREFIXES} :a owl:imports <{address}> ; skos:prefLabel "Мосты" .'
        ).records
        with pytest.raises(BlockingIOError):
            mock.accept()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (f'{PREFIXES}:a skos:prefLabel "Мосты', "bad RDF .Turtle.*line 4"),
        (rdf_xml("").removesuffix("</rdf:RDF>"), "bad RDF .RDF/XML"),
        ('{"@id": "http://example.org/t/a", ', "bad RDF .JSON-LD"),
        (f"{PREFIXES} :a :b :c .", "no SKOS concept"),
        ('{"fields": []}', "this is JSON"),
        ('{"@graph": ' * 5_000 + "[]" + "}" * 5_000, "nests deeper"),
        (rdf_xml("", "<s:x>" * 100 + "</s:x>" * 100), "nests deeper"),
        (f"{PREFIXES} :a :b " + "<<( :a :b " * 501 + ":c" + " )>>" * 501 + ".", "triple terms"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=f"^in: .*{cause}"):
        Converted(data)


def test_too_many_statements(monkeypatch):
    monkeypatch.setattr(statements, "MAX_STATEMENTS", 10)
    with pytest.raises(LimitError, match="10 RDF statements"):
        Converted(THESAURUS)


def test_the_unesco_thesaurus_goes_in_out_as_iso2709_and_in_again(samples, store, tmp_path):
    data = (samples / "unesco-thesaurus.ttl").read_bytes()
    assert imported(store, data).added == 4_421
    with closing(Store(Settings(tmp_path / "second"))) as second:
        assert imported(second, exported(store, "iso2709")).rejected == []
        found = facts_in(second)
    quads = list(parse(data, RdfFormat.TURTLE))
    concepts = {q.subject: q.subject for q in quads if q.object == NamedNode(SKOS + "Concept")}
    given = facts(quads, concepts)
    assert [len(found[name]) for name in ("prefLabel", "broader", "related")] == [
        17_641,
        4_264,
        12_218,
    ]
    for name in ("prefLabel", "altLabel", "scopeNote", "broader", "narrower", "related"):
        tidy = {
            (about, " ".join(unicodedata.normalize("NFC", text).split()), language)
            for about, text, language in given[name]
        }
        # SKOS forbids a label to be both preferred and alternative; the source has a few.
        assert found[name] == tidy - (found["prefLabel"] if name == "altLabel" else set()), name


def test_a_concept_with_no_label_is_only_rejected():
    data = ':a skos:prefLabel "Мосты" ; skos:broader :c . :c a skos:Concept ; skos:altLabel "С" .'
    result = Converted(f"{PREFIXES} {data}")
    assert len(result.reasons) == 1
    assert [notice[:12] for notice in result.notices] == ["format: SKOS"]

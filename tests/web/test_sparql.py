import socket
from urllib.parse import urlencode

import psutil
import pytest
from rdflib import Namespace, URIRef
from SPARQLWrapper import SPARQLWrapper

from tests.graphs import CRASHING, ENDLESS, RUNAWAY, busy_worker, eventually, has_ended, parsed
from tests.running import serving

SELECT = 'SELECT ?label { ?r dct:identifier "RU\\\\DEMO\\\\AUTH\\\\177" ; skos:prefLabel ?label }'
DESCRIBE = "DESCRIBE <id/main/ru_demo_auth_177>"
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")


def ask(client, query, accept="*/*", **fields):
    return client.post("/sparql", data={"query": query, **fields}, headers={"Accept": accept})


@pytest.mark.parametrize("how", ["GET", "urlencoded", "postdirectly"])
def test_sparqlwrapper(demo_server, how):
    def answer(query, format):
        client = SPARQLWrapper(str(demo_server.base_url.join("/sparql")), returnFormat=format)
        if how != "GET":
            client.setMethod("POST")
            client.setRequestMethod(how)
        client.setQuery(query)
        return client.queryAndConvert()

    assert answer(SELECT, "json")["results"]["bindings"][0]["label"]["value"] == "Чехословакия"
    assert answer("ASK {}", "json")["boolean"] is True
    assert "Чехословакия" in answer(SELECT, "xml").toxml()
    assert answer(SELECT, "csv").decode() == "label\r\nЧехословакия\r\n"
    assert answer(SELECT, "tsv").decode() == '?label\n"Чехословакия"@ru\n'
    graph = set(parsed(answer(DESCRIBE, "turtle")))
    assert len(graph) > 10
    assert set(answer(DESCRIBE, "xml")) == set(answer(DESCRIBE, "json-ld")) == graph


def test_the_dataset_of_the_request_stands_over_that_of_the_query(demo_server):
    anything = "ASK { ?s ?p ?o }"
    assert ask(demo_server, anything).json()["boolean"]
    for field in ("default-graph-uri", "named-graph-uri"):
        assert not ask(demo_server, anything, **{field: ["urn:a", "urn:b"]}).json()["boolean"]
        assert ask(demo_server, anything, **{field: "no iri"}).status_code == 400


def test_without_a_query_it_describes_itself(demo_server):
    graph = parsed(demo_server.get("/sparql").text)
    assert list(graph.objects(None, SD.endpoint)) == [URIRef("http://localhost:8000/sparql")]


def test_refusals(demo_server):
    def post(kind, body):
        return demo_server.post("/sparql?lang=en", content=body, headers={"Content-Type": kind})

    direct, form = "application/sparql-query", "application/x-www-form-urlencoded"
    own = f"ASK {{ SERVICE <{demo_server.base_url.join('/health')}> {{}} }}"
    for response, status, words in [
        (post(direct, "SELECT *\n{ ?s ?p }"), 400, "line 2, column"),
        (post(direct, own), 400, "SERVICE is refused"),
        (post(direct, "DROP ALL"), 400, "Updates"),
        (post(form, "update=DROP+ALL"), 400, "Updates"),
        (post("application/sparql-update", "DROP ALL"), 400, "Updates"),
        (post(form, "query=ASK{}&query=ASK{}"), 400, "Exactly one"),
        (post(form, "query=%FF"), 400, "UTF-8"),
        (post("text/plain", "ASK {}"), 415, direct),
        (post(direct, "#" * 300_000), 413, "limit"),
        (post(direct, CRASHING), 503, "crashed"),
        (post(direct, "ASK { FILTER(<urn:f>(1)) }"), 400, "urn:f"),
        (ask(demo_server, SELECT, "text/turtle"), 406, "csv"),
    ]:
        assert response.status_code == status, words
        assert words in response.json()["detail"]


def test_a_query_file_may_begin_with_a_byte_order_mark(demo_server):
    query, direct = "\ufeffASK {}", {"Content-Type": "application/sparql-query"}
    assert ask(demo_server, query).json()["boolean"]
    assert demo_server.post("/sparql", content=query, headers=direct).json()["boolean"]


def test_a_large_result_arrives_whole(demo_server):
    response = ask(demo_server, ENDLESS + " LIMIT 50000", format="csv")
    assert len(response.text.splitlines()) == 50_001


def test_a_browser_gets_a_page_where_text_stays_text(demo_server):
    page = ask(demo_server, 'SELECT ("</textarea><i>" AS ?a) {}', "text/html,*/*;q=0.8")
    assert page.headers["content-type"].startswith("text/html")
    assert "<i>" not in page.text
    assert page.text.count("&lt;i&gt;") >= 2


def test_a_runaway_query_ends_with_its_client_or_with_the_server(demo_store):
    request = f"GET /sparql?{urlencode({'query': RUNAWAY})} HTTP/1.1\r\nHost: x\r\n\r\n".encode()
    with serving(demo_store.folder, query_timeout=600) as client:
        for leaver in ("client", "server"):
            assert ask(client, "ASK {}").json()["boolean"]
            with socket.create_connection(("127.0.0.1", client.base_url.port)) as connection:
                worker = busy_worker(client.pid, lambda: connection.sendall(request))
                assert client.get("/api/lookup?q=Томск").json()["hits"]
                if leaver == "server":
                    psutil.Process(client.pid).kill()
            eventually(lambda: has_ended(worker))  # noqa: B023

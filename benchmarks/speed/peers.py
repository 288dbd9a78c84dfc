"""What Rubrika is measured beside. Each runs as a process of its own, as Rubrika's commands do.

python -m benchmarks.speed.peers NAME ARGUMENT...
"""

import logging
import sys
from pathlib import Path


def bulk_load(triples: str, folder: str) -> None:
    """Oxigraph alone, on triples that are already made."""
    import pyoxigraph as ox

    store = ox.Store(folder)
    store.bulk_load(path=triples, format=ox.RdfFormat.N_TRIPLES)
    store.flush()


def own_script(records: str, turtle: str) -> None:
    """What a user would write in an afternoon: pymarc into rdflib, about 7 triples a record."""
    from urllib.parse import quote

    import pymarc
    from rdflib import DCTERMS, RDF, SKOS, Graph, Literal, Namespace

    ids = Namespace("http://localhost:8000/id/main/")
    relations = {"g": SKOS.broader, "h": SKOS.narrower}
    graph = Graph()
    with Path(records).open("rb") as file:
        for record in pymarc.MARCReader(file, force_utf8=True):
            concept = ids[quote(record["001"].data)]
            graph.add((concept, RDF.type, SKOS.Concept))
            graph.add((concept, SKOS.inScheme, ids[""]))
            graph.add((concept, DCTERMS.identifier, Literal(record["001"].data)))
            for field in record.fields:
                if field.tag[0] in "24":
                    text = " ".join(value for code, value in field.subfields if code.isalpha())
                    label = SKOS.prefLabel if field.tag[0] == "2" else SKOS.altLabel
                    graph.add((concept, label, Literal(text, lang="ru")))
                elif field.tag[0] == "5" and (target := field.get("3")):
                    relation = relations.get((field.get("5") or "")[:1], SKOS.related)
                    graph.add((concept, relation, ids[quote(target)]))
    graph.serialize(turtle, format="turtle")


def skosify(triples: str) -> None:
    """Skosify reading our export and looking for cycles and clashes; nothing is written."""
    from skosify import skosify as run

    logging.disable(logging.CRITICAL)
    run(triples, label="Rubrika")


def prefix_filter(graph: str, prefix: str) -> None:
    """A lookup by a heading's beginning, as SPARQL alone can do it."""
    import pyoxigraph as ox

    query = f"""
        PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
        SELECT ?concept ?label {{
            {{ ?concept skos:prefLabel ?label }} UNION {{ ?concept skos:altLabel ?label }}
            FILTER STRSTARTS(LCASE(?label), {ox.Literal(prefix)})
        }} ORDER BY ?label LIMIT 10"""
    if not list(ox.Store.read_only(graph).query(query)):
        raise SystemExit(f"No heading begins with {prefix}")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])

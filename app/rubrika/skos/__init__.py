"""Authority records as SKOS: URIs, terms and triples. Triples are lines of N-Triples."""

"""Users' own SPARQL, run where it can be stopped: in worker processes, under limits."""

"""RDF and SPARQL for tests."""

import time

import psutil
import rdflib

RDFLIB_FORMATS = {"turtle": "turtle", "ntriples": "nt", "jsonld": "json-ld", "rdfxml": "xml"}

_DIGITS = " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(12))
RUNAWAY = f"SELECT (COUNT(*) AS ?n) {{ {_DIGITS} }}"
GREEDY = f"SELECT * {{ {_DIGITS} }} ORDER BY RAND()"
ENDLESS = f"SELECT * {{ {_DIGITS} }}"
CRASHING = "ASK " + "{" * 100_000 + "}" * 100_000


def parsed(data, format="turtle"):
    return rdflib.Graph().parse(data=data, format=RDFLIB_FORMATS[format])


def query_workers(pid=None):
    """The live SPARQL workers of a process that the test started, or of the test itself."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        try:
            if "answer_queries" in child.cmdline():
                found.append(child)
        except psutil.Error:
            continue
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "It never came about"
        time.sleep(0.02)
    return outcome


def busy_worker(pid, start):
    """Calls `start`, and gives the worker that then spends its time on a query."""
    before = {worker: worker.cpu_times().user for worker in query_workers(pid)}
    start()
    return eventually(
        lambda: next((w for w, spent in before.items() if w.cpu_times().user > spent + 0.1), None)
    )

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from rubrika.errors import BusyError, LimitError
from rubrika.querying import evaluation
from rubrika.querying.pool import QueryPool
from rubrika.querying.query import Formats, Query, QueryStoppedError
from rubrika.settings import Settings
from tests.graphs import CRASHING, ENDLESS, GREEDY, RUNAWAY, busy_worker, eventually, query_workers
from tests.records import load

COUNT = Query("SELECT (COUNT(*) AS ?n) { ?s a skos:Concept }")


@pytest.mark.parametrize(
    ("text", "limits", "error", "message"),
    [
        (RUNAWAY, {"query_timeout": 4}, QueryStoppedError, "time limit of 4 s"),
        (GREEDY, {"max_query_memory_mb": 150}, QueryStoppedError, "memory limit of 150 MB"),
        (ENDLESS, {"max_result_mb": 0.1}, LimitError, "max_result_mb"),
        (CRASHING, {}, QueryStoppedError, "crashed"),
        (CRASHING, {"max_query_mb": 0.01}, LimitError, "max_query_mb"),
    ],
    ids=["time", "memory", "result", "crash", "length"],
)
def test_past_a_limit_comes_an_error_and_the_pool_goes_on(demo_store, text, limits, error, message):
    settings = Settings(**{"query_timeout": 60, "query_workers": 1, **limits})
    others = set(query_workers())
    with closing(QueryPool(demo_store, settings)) as pool:
        with pytest.raises(error, match=message):
            pool.document(Query(text), Formats("csv", None))
        assert pool.table(Query("ASK {}")).as_dicts() == [{"answer": "true"}]
    assert set(query_workers()) <= others


def test_a_table_says_when_it_has_more_rows(demo_store):
    with closing(QueryPool(demo_store, Settings())) as pool:
        cut, whole = pool.table(Query(ENDLESS), 3), pool.table(COUNT, 1)
    assert (len(cut.rows), cut.has_more, whole.has_more) == (3, True, False)


def test_a_full_queue_refuses_and_a_cancelled_query_frees_its_place(demo_store):
    settings = Settings(query_workers=1, max_waiting_queries=0, query_timeout=60)
    cancel, running = threading.Event(), []
    with closing(QueryPool(demo_store, settings)) as pool, ThreadPoolExecutor() as threads:
        pool.table(COUNT)
        busy_worker(
            None, lambda: running.append(threads.submit(pool.table, Query(RUNAWAY), None, cancel))
        )
        with pytest.raises(BusyError):
            pool.table(COUNT)
        cancel.set()
        assert "cancelled" in str(running[0].exception())
        assert pool.table(COUNT).rows


def test_a_warm_worker_sees_each_change_and_lets_go_of_the_files_when_idle(store):
    others = set(query_workers())
    with closing(QueryPool(store, Settings())) as pool:
        for number in ("1", "2"):
            load(store, f"001 {number} | 250 ##$aТема {number}")
            assert pool.table(COUNT).as_dicts() == [{"n": number}]
        (worker,) = set(query_workers()) - others

        def held():
            return [file for file in worker.open_files() if "generations" in file.path]

        eventually(lambda: pool.table(COUNT) and held())
        eventually(lambda: not held())


@pytest.mark.parametrize("delay", [0, 0.3], ids=["before", "with the query in its pipe"])
def test_a_query_is_not_blamed_for_a_worker_that_died_idle(demo_store, delay):
    others = set(query_workers())
    with closing(QueryPool(demo_store, Settings(query_timeout=60))) as pool:
        expected = pool.table(COUNT)
        (worker,) = set(query_workers()) - others
        worker.suspend()
        threading.Timer(delay, worker.kill).start()
        assert pool.table(COUNT) == expected


def test_an_idle_worker_keeps_the_store_for_text_searches_until_it_changes(store):
    search = Query('SELECT ?r { ?r rb:matches "тема" }')
    others = set(query_workers())
    load(store, "001 1 | 250 ##$aТема 1")
    with closing(QueryPool(store, Settings())) as pool:
        assert len(pool.table(search).rows) == 1
        (worker,) = set(query_workers()) - others

        def held():
            return [file for file in worker.open_files() if "generations" in file.path]

        time.sleep(evaluation.IDLE_SECONDS + 1)
        assert held()
        load(store, "001 2 | 250 ##$aТема 2")
        eventually(lambda: not held())
        assert len(pool.table(search).rows) == 2

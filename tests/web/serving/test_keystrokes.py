import asyncio
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi.testclient import TestClient

from rubrika.errors import InputError
from rubrika.lookup.search import Picked, suggest
from rubrika.settings import Settings
from rubrika.store.store import Store
from rubrika.web.app import create_app
from rubrika.web.plumbing import quick_reads


@pytest.mark.parametrize(
    "query",
    [
        *("q=том", "q=томкс", "q=", "q=%ff+%00", "q=a&q=том", "q=том&lang=en&format=json"),
        *("q=том&limit=3", "q=т&limit=9999", "q=том&limit=0", "q=том&limit=%D9%A3", "limit=3"),
        *("q=том&type=person", "q=том&type=", "q=том&type=no", "q=том&scheme=no&lang=en"),
        "q=" + "а" * 2000,
    ],
    ids=lambda query: query[:30],
)
def test_the_short_way_answers_as_the_route_does(demo_server, query):
    short, by_route = (
        demo_server.get(f"/api/suggest?{query}{more}", headers={"Origin": "http://opac.example"})
        for more in ("", "&offset=0")
    )
    del short.headers["date"], by_route.headers["date"]
    assert (short.status_code, short.content) == (by_route.status_code, by_route.content)
    assert short.headers == by_route.headers


def test_only_what_is_quick_runs_on_the_event_loop(demo_store, tmp_path, monkeypatch):
    def noting(name, function):
        def noted(*arguments, **options):
            result = function(*arguments, **options)
            try:
                asyncio.get_running_loop()
                places.append(f"{name} on the loop")
            except RuntimeError:
                places.append(f"{name} apart")
            return result

        return noted

    def places_of(**parameters):
        places.clear()
        assert client.get("/api/suggest", params=parameters).json()["hits"]
        return list(dict.fromkeys(places))

    places = []
    settings = Settings(shutil.copytree(demo_store.folder, tmp_path / "store"), root_path="/a")
    monkeypatch.setattr(quick_reads, "pick", noting("search", quick_reads.pick))
    monkeypatch.setattr(Store, "_rebuild", noting("rebuild", Store._rebuild))
    with TestClient(create_app(settings)) as client:
        client.app.state.store._patience = 60
        assert places_of(q="томс") == ["search apart"], "the store is not open yet"
        assert places_of(q="томс") == ["search on the loop"]
        assert places_of(q="njvcr") == ["search apart"]
        assert places_of(q="томс", limit=100) == ["search apart"]
        next(settings.store.glob("generations/*/words/meta.json")).unlink()
        assert places_of(q="томс") == ["rebuild apart", "search apart"]


def test_keystrokes_that_wait_together_keep_their_own_answers_and_errors(demo_store):
    async def together():
        pages = (reads.page(question, Picked.as_suggestions) for question in questions)
        return await asyncio.gather(*pages, return_exceptions=True)

    reads = quick_reads.QuickReads(demo_store, Settings())
    texts = ["том", "толст", "njvcr", "том", "", "острог"]
    questions = [quick_reads.Question(text, None, None, 10) for text in texts]
    questions.insert(2, quick_reads.Question("том", "no-such-type", None, 10))
    # In this thread, a browser test may have left a loop running.
    with demo_store.snapshot() as snapshot, ThreadPoolExecutor(1) as thread:
        answers = thread.submit(asyncio.run, together()).result()
        assert isinstance(answers.pop(2), InputError)
        assert answers == [suggest(snapshot, text) for text in texts]

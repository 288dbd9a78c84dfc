"""A scheme's page."""

import pytest
from fastapi.testclient import TestClient

from rubrika.settings import Settings
from rubrika.web.app import create_app
from rubrika.web.pages import scheme
from tests.records import load


@pytest.fixture
def client(store):
    load(store, "001 1 | 250 $aФизика | 550 $5h$32", "001 2 | 250 $aАкустика | 550 $5g$31")
    with TestClient(create_app(Settings(store.folder)), headers={"Accept": "text/html"}) as client:
        yield client


def test_the_top_headings_are_shown_up_to_the_limit(client, monkeypatch):
    monkeypatch.setattr(scheme, "MOST_RECORDS", 2)
    assert "Физика" in client.get("/id/main").text


def test_a_larger_scheme_leads_to_its_top_headings(client, monkeypatch):
    monkeypatch.setattr(scheme, "MOST_RECORDS", 1)
    page = client.get("/id/main").text
    assert "Физика" not in page
    assert 'href="/tree?scheme=main"' in page
    assert "Физика" in client.get("/tree?scheme=main").text


def test_an_unknown_scheme_has_no_page(client):
    assert client.get("/id/none").status_code == 404

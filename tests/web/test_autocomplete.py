"""The snippet of docs/opac.md, in Chromium, on a page of another origin."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect

GUIDE = Path(__file__).parents[2] / "docs" / "opac.md"
ID = "RU\\DEMO\\AUTH\\245"


@pytest.fixture
def page(browser, demo_server, tmp_path):
    service = str(demo_server.base_url).rstrip("/")
    snippet = re.search(r"```html\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)[1]
    html = '<!doctype html><html lang="ru"><meta charset="utf-8"><body>' + snippet
    html = html.replace("https://authorities.example.org", service)
    (tmp_path / "index.html").write_text(html, "utf-8")
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as opac, browser.new_page() as page:
        threading.Thread(target=opac.serve_forever, args=(0.02,), daemon=True).start()
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"http://127.0.0.1:{opac.server_port}/")
        page.evaluate("addEventListener('rubrika:select', event => window.chosen = event.detail)")
        yield page
        opac.shutdown()
    assert errors == []


def answer(route, label):
    hit = {"id": "1", "label": label, "matched": label, "via": "heading"}
    route.fulfill(json={"hits": [hit]}, headers={"Access-Control-Allow-Origin": "*"})


def test_the_keyboard_chooses_a_heading_and_the_page_gets_its_id(page):
    box, first = page.get_by_role("combobox"), page.get_by_role("option").first
    box.press_sequentially("бизн")
    expect(first).to_have_text("Бизнес см. Предпринимательство")
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press("ArrowDown")
    expect(first).to_have_attribute("aria-selected", "true")
    expect(box).to_have_attribute("aria-activedescendant", first.get_attribute("id"))
    box.press("Enter")
    expect(box).to_have_value("Предпринимательство")
    expect(page.get_by_role("listbox")).to_be_hidden()
    assert page.evaluate("chosen.id") == page.input_value("#authority-id") == ID
    box.press("Backspace")
    assert page.input_value("#authority-id") == ""


def test_the_mouse_chooses_and_escape_closes(page):
    box = page.get_by_role("combobox")
    box.fill("томск")
    expect(page.get_by_role("status")).to_have_text("Подсказок: 10")
    box.press("Escape")
    expect(page.get_by_role("listbox")).to_be_hidden()
    expect(box).to_have_value("томск")
    box.press("ArrowDown")
    page.get_by_role("option", name="Томская область", exact=True).click()
    expect(box).to_have_value("Томская область")
    expect(box).to_be_focused()


def test_enter_without_a_choice_submits_what_was_typed(page):
    page.get_by_role("combobox").fill("tomsk")
    expect(page.get_by_role("listbox")).to_be_visible()
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile(r"\?q=tomsk&authority=$"))


def test_a_late_answer_is_dropped_and_markup_stays_text(page):
    held = []
    page.route("**/api/suggest*", lambda route: held.append(route))
    for count, text in enumerate(("a", "ab"), start=1):
        page.get_by_role("combobox").fill(text)
        while len(held) < count:
            page.wait_for_timeout(20)
    answer(held[1], "<img src=x onerror=alert(1)>")
    expect(page.get_by_role("option")).to_have_text("<img src=x onerror=alert(1)>")
    answer(held[0], "late")
    page.wait_for_timeout(100)
    expect(page.get_by_role("option")).to_have_text("<img src=x onerror=alert(1)>")


def test_the_list_closes_when_the_service_fails(page):
    page.get_by_role("combobox").fill("томск")
    expect(page.get_by_role("listbox")).to_be_visible()
    page.route("**/api/suggest*", lambda route: route.abort())
    page.get_by_role("combobox").fill("томска")
    expect(page.get_by_role("listbox")).to_be_hidden()

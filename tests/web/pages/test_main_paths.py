"""What readers, cataloguers and analysts do, in a real browser."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from rdflib import SKOS

from tests.graphs import parsed
from tests.records import load
from tests.running import serving
from tests.web.pages.awkward import CHILDREN

RECORD = "/id/main/ru_demo_auth_{}".format
CLIPBOARD = ["clipboard-read", "clipboard-write"]


def link(page, name):
    return page.get_by_role("link", name=name, exact=True).first


def test_a_suggestion_opens_its_record_by_keyboard(demo_server, tab):
    page = tab(demo_server)
    page.goto("/?lang=en")
    page.get_by_role("combobox").press_sequentially("бизнес")
    expect(page.get_by_role("option").first).to_have_text("Бизнес see Предпринимательство")
    page.wait_for_load_state("networkidle")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url(f"{RECORD(245)}?lang=en")
    expect(page.locator("h1")).to_have_text("Предпринимательство")


def test_a_reader_needs_no_script_and_keeps_the_language(demo_server, tab):
    page = tab(demo_server, java_script_enabled=False)
    page.goto("/")
    link(page, "English").click()
    page.get_by_role("searchbox").fill("Бизнес")
    page.get_by_role("button", name="Search").click()
    expect(page.locator(".hit").first).to_have_text("Бизнес see Предпринимательство")
    link(page, "Предпринимательство").click()
    expect(page.get_by_role("button", name="Copy")).to_have_count(0)
    link(page, "Card").click()
    expect(page.locator(".card-variants")).to_contain_text("SEE FROM")
    link(page, "Hierarchy").click()
    link(page, "Narrower headings of Библия").click()
    expect(page.locator(".tree")).to_contain_text("Библия. Новый завет")
    link(page, "Index").click()
    link(page, "Б").click()
    expect(page.locator(".index")).to_contain_text("Бизнес see Предпринимательство")
    first = page.locator(".index li").first.inner_text()
    page.click("[rel=next]")
    page.click("[rel=prev]")
    expect(page.locator(".index li").first).to_have_text(first, use_inner_text=True)


def test_results_are_paged_and_filtered(awkward_server, tab):
    page = tab(awkward_server)
    page.goto("/search?q=узкое")
    first = page.locator(".hit").all_inner_texts()
    page.click("[rel=next]")
    expect(page.locator(".pager span")).to_have_text("21–40")
    assert not set(first) & set(page.locator(".hit").all_inner_texts())
    for name, value in (("scheme", "places"), ("type", "place")):
        page.goto("/search?q=узкое")
        page.select_option(f"[name={name}]", value)
        page.get_by_role("button", name="Найти").click()
        expect(page.locator(".hit")).to_have_text(["Узкое, село (Томская область)"])


def test_the_tree_loads_as_it_opens_and_stops_at_a_loop(awkward_server, tab):
    page = tab(awkward_server)
    page.goto("/tree")
    closed = page.locator("[data-branch] .twig[aria-expanded=false]")
    for depth in (1, 2, 3):
        closed.first.press("Space")
        expect(page.locator(".tree .tree")).to_have_count(depth)
    expect(page.locator(".tree .badge")).to_have_text("↻ цикл")
    expect(closed).to_have_count(1)
    closed.click()
    children = page.get_by_role("link", name="Узкое")
    for count in (100, 200):
        expect(children).to_have_count(count)
        link(page, f"Ещё {CHILDREN - count}").click()
    expect(children).to_have_text([f"Узкое {n + 1}" for n in range(CHILDREN)])
    page.get_by_role("button", name="Широкое").click()
    expect(children).to_have_count(0)


def test_a_loop_under_no_top_heading_opens_from_the_tree(store, tab):
    load(store, "001 1 | 250 ##$aКурица | 550 ##$32$5g", "001 2 | 250 ##$aЯйцо | 550 ##$31$5g")
    with serving(store.folder) as server:
        page = tab(server)
        page.goto("/tree")  # perhaps before the checks have run
        link(page, "Все циклы в результатах проверки").click()
        expect(page.locator(".finding")).to_contain_text(["Цикл в иерархии"])
        page.goto("/tree")
        for label in ("Курица", "Яйцо"):
            page.get_by_role("button", name=label).click()
        expect(page.locator("#loops .badge")).to_have_text("↻ цикл")

        load(store, "001 1 | 250 ##$aКурица")
        assert server.get("/api/checks?only=broader-loop").json()["total"] == 0
        page.reload()
        expect(page.locator(".tree li")).to_have_text(["Курица"])
        expect(page.locator("#loops")).to_have_count(0)


def test_the_rdf_view_of_very_many_links_is_cut_and_says_so(awkward_server, tab):
    page = tab(awkward_server)
    page.goto("/id/main/6?view=rdf&lang=en")
    text = page.inner_text("#turtle")
    assert text.startswith("# This is a part of the description")
    assert f"this many values: {CHILDREN - 100}." in page.inner_text(".message")
    assert len(set(parsed(text).objects(None, SKOS.narrower))) == 100
    whole = awkward_server.get(link(page, "The whole description in Turtle").get_attribute("href"))
    assert len(set(parsed(whole.text).objects(None, SKOS.narrower))) == CHILDREN
    page.goto("/id/main/1?view=rdf")
    assert page.text_content("#turtle") == awkward_server.get("/id/main/1.ttl").text


def test_all_findings_of_a_record_can_be_paged_through(store, tab):
    load(store, "001 1 | 250 ##$aУзел | " + " | ".join(f"550 ##$3x{n}" for n in range(30)))
    with serving(store.folder, lang="en") as server:
        messages = [each["message"] for each in server.get("/api/checks/main/1").json()["findings"]]
        assert len(messages) >= 30
        page = tab(server)
        page.goto("/id/main/1")
        expect(page.locator(".finding")).to_contain_text(messages[:20])
        page.click("#findings [rel=next]")
        expect(page.locator(".finding")).to_contain_text(messages[20:])
        expect(page.locator("#findings [rel=next]")).to_have_count(0)


def test_a_record_shows_its_place_its_names_and_its_faults(demo_server, tab):
    page = tab(demo_server)
    page.goto(RECORD(153))
    expect(page.locator(".chain li")).to_contain_text(["Царицын", "Сталинград", "Волгоград"])
    page.locator(".wide .picture a", has_text="Волгоград, город").click()
    expect(page.locator("h1")).to_have_text("Волгоград, город")
    expect(page.locator(".trails li")).to_have_text(["Евразия", "Россия", "Волгоградская область"])
    page.goto(RECORD(177))
    expect(page.locator(".facts li", has_text="Словакия")).to_contain_text("связь не установлена")
    expect(page.locator(".facts a", has_text="Словакия")).to_have_count(0)
    expect(page.locator(".finding")).to_contain_text(["Ссылка на несуществующую запись"])


@pytest.mark.parametrize("has_clipboard_api", [True, False])
def test_the_catalogue_field_is_copied(demo_server, tab, has_clipboard_api):
    page = tab(demo_server, permissions=CLIPBOARD)
    page.goto(RECORD(107))
    if not has_clipboard_api:
        page.evaluate("void (navigator.clipboard.writeText = undefined)")
    page.evaluate("navigator.clipboard.write([new ClipboardItem({'text/plain': 'before'})])")
    page.get_by_role("button", name="Скопировать поле 607").click()
    expect(page.get_by_role("button", name="Скопировано")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == r"607 ##$3RU\DEMO\AUTH\107$aРоссия"


def test_the_marc_view_holds_the_text_of_the_public_record(awkward_server, tab):
    page = tab(awkward_server)
    page.goto("/id/main/1?view=marc")
    text = awkward_server.get("/api/records/main/1?format=text").text
    assert page.text_content("#marc").strip() == text.strip()


def test_the_card_is_all_that_is_printed(demo_server, tab):
    page = tab(demo_server)
    page.goto(f"{RECORD(245)}?view=card")
    page.emulate_media(media="print")
    assert page.inner_text("body").split() == page.inner_text(".card").split()
    assert page.locator(".card").bounding_box()["width"] == pytest.approx(125 / 25.4 * 96, abs=1)


def test_a_cataloguer_filters_findings_and_downloads_them(demo_server, tab):
    page = tab(demo_server)
    demo_server.get("/api/checks").raise_for_status()
    page.goto("/")
    link(page, "Ошибок").click()
    expect(page.locator(".finding")).to_have_count(4)
    link(page, "Цикл в иерархии").click()
    members = ["Геофизика", "Метеорология", "Физика атмосферы"]
    expect(page.locator(".finding .picture text")).to_have_text(members)
    with page.expect_download() as download:
        link(page, "CSV").click()
    report = Path(download.value.path()).read_text("utf-8-sig")
    assert "broader-loop" in report
    assert "orphan-link" not in report


def test_findings_are_paged(awkward_server, tab):
    page = tab(awkward_server)
    total = awkward_server.get("/api/checks?only=one-way-link").json()["total"]
    page.goto("/quality?only=one-way-link")
    page.click("[rel=next]")
    expect(page.locator(".pager span")).to_have_text(f"26–50 из {total}")


def test_a_draft_gets_its_label_card_and_findings(demo_server, tab):
    page = tab(demo_server)
    page.goto("/draft")
    draft = "215 ##$аКашин, г. (Тверская обл.)\n515 ##$5g$aТверская область\n830 ##$aтайна"
    page.fill("textarea", draft)
    page.press("textarea", "Control+Enter")
    expect(page.locator("h2.label")).to_have_text("Кашин, г. (Тверская обл.)")
    expect(page.locator(".card-broader a")).to_have_text("Тверская область")
    expect(page.locator(".findings")).to_contain_text("Кашин, город (Тверская область)")
    expect(page.locator("#result")).not_to_contain_text("тайна")
    page.get_by_role("button", name="English").click()
    expect(page.locator(".card-broader")).to_contain_text("SEE ALSO THE BROADER HEADING")
    expect(page.locator("textarea")).to_have_value(draft)
    page.fill("textarea", "не запись")
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("alert")).to_contain_text("The record cannot be read.")
    expect(page.locator("textarea")).to_have_value("не запись")


def test_a_draft_past_the_limit_is_refused(demo_server):
    for size in (300_000, 900_000):
        response = demo_server.post("/draft", data={"text": "250 ##$a" + "a" * size})
        assert response.status_code == 413


def test_an_analyst_runs_an_example_shares_it_and_downloads_it(demo_server, tab):
    page = tab(demo_server, permissions=CLIPBOARD)
    page.goto("/sparql")
    link(page, "Цепочка названий города").click()
    expect(page.locator("tbody tr")).to_contain_text(["Царицын", "Сталинград", "Волгоград"])
    with page.expect_download() as download:
        link(page, "CSV").click()
    assert Path(download.value.path()).read_text("utf-8").startswith("name,label,position")
    page.get_by_role("button", name="Скопировать ссылку").click()
    expect(page.get_by_role("button", name="Скопировано")).to_be_visible()
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    page.locator("tbody a").first.click()
    expect(page.locator("h1")).to_contain_text("Царицын")


def test_a_query_fails_in_place_and_may_be_longer_than_an_address(demo_server, tab):
    page = tab(demo_server)
    page.goto("/sparql?lang=en")
    page.fill("textarea", "SELEKT")
    page.press("textarea", "Control+Enter")
    expect(page.get_by_role("alert")).to_be_visible()
    expect(page.locator("textarea")).to_have_value("SELEKT")
    page.fill("textarea", f"# {'я' * 20_000}\nCONSTRUCT WHERE {{ ?s ?p ?o }} LIMIT 2")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("tbody tr")).to_have_count(2)
    expect(page.get_by_role("button", name="Turtle")).to_be_visible()


def test_the_api_reference_lists_every_operation_and_sends_a_request(demo_server, tab):
    page = tab(demo_server)
    page.goto("/docs")
    paths = demo_server.get("/openapi.json").json()["paths"]
    expect(page.locator("[data-address]")).to_have_count(sum(map(len, paths.values())))
    operation = page.locator("details", has_text="GET /api/records/{scheme}/{slug}")
    operation.locator("summary").click()
    for name, value in (("scheme", "main"), ("slug", "ru_demo_auth_245"), ("format", "card")):
        operation.get_by_label(name).fill(value)
    operation.get_by_role("button").click()
    page.wait_for_url("/api/records/main/ru_demo_auth_245?format=card")

import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime

import pytest

from rubrika.lookup import loose_search
from rubrika.lookup.browsing import browse
from rubrika.lookup.expansion import expand
from rubrika.lookup.search import TooSlowError, matching_uris, pick, suggest
from rubrika.settings import Settings
from rubrika.store.ledger.usage import Counting, Usage
from rubrika.store.store import Store
from tests.lookup.readers_file import ABSENT, CERTAIN, GUESSED, PARTIAL, fill
from tests.records import load


@pytest.fixture(scope="module")
def snapshot(tmp_path_factory):
    folder = fill(tmp_path_factory.mktemp("readers") / "store")
    with closing(Store(Settings(folder))) as store, store.snapshot() as snapshot:
        yield snapshot


def ids(snapshot, text, **options):
    return [hit.id for hit in suggest(snapshot, text, **options).hits]


def matching(snapshot, text):
    return [uri.rpartition("/")[2] for uri in matching_uris(snapshot, text)]


@pytest.mark.parametrize(("text", "meant"), CERTAIN.items())
def test_what_needs_no_guess(snapshot, text, meant):
    hit = suggest(snapshot, text).hits[0]
    assert (hit.id, hit.guess, hit.unmatched) == (meant, False, [])
    assert matching(snapshot, text)[0] == meant
    assert meant in expand(snapshot, text).ids


@pytest.mark.parametrize(("text", "meant"), [*GUESSED.items(), ("малако", "milk")])
def test_a_guess_says_so(snapshot, text, meant):
    hit = suggest(snapshot, text).hits[0]
    assert (hit.id, hit.guess, hit.unmatched, hit.doubt("ru")) == (meant, True, [], "возможно")
    assert meant not in matching(snapshot, text)
    expansion = expand(snapshot, text)
    assert (expansion.ids, expansion.guess) == ([meant], True)


@pytest.mark.parametrize(("text", "meant"), PARTIAL.items())
def test_words_left_over_are_named_and_nothing_rests_on_the_hit(snapshot, text, meant):
    hit = suggest(snapshot, text).hits[0]
    assert ((hit.id, hit.unmatched), hit.guess, hit.match) == (meant, True, "fuzzy")
    assert expand(snapshot, text).ids == matching(snapshot, text) == []


@pytest.mark.parametrize("text", ABSENT)
def test_an_absent_heading_finds_nothing(snapshot, text):
    assert ids(snapshot, text) == expand(snapshot, text).ids == []


@pytest.mark.parametrize("text", ["Александр I", "Людовик X", "Чехов П. А.", "Рыков М. П."])
def test_a_finished_text_does_not_name_somebody_else_whom_it_suggests(snapshot, text):
    assert expand(snapshot, text).ids == []
    assert loose_search.in_other_words(snapshot, text, (), None, fuzzy=False) == []


@pytest.mark.parametrize(("text", "meant"), [("Зотов М. П.", "zotov"), ("М. П. Зотова", "zotova")])
def test_a_man_and_a_woman_of_one_surname_are_told_apart(snapshot, text, meant):
    assert expand(snapshot, text).ids == [meant]
    found = loose_search.by_initials(snapshot, text, None)
    assert [each.record for each in found] == [snapshot.records.find(meant, "main").number]


def test_to_expand_a_part_of_a_heading_is_a_guess(snapshot):
    expansion = expand(snapshot, "комсомол")
    assert (expansion.ids, expansion.guess) == (["amur"], True)


def test_a_whole_name_goes_before_a_part_of_a_word_and_a_beginning_leaves_room_for_a_typo(snapshot):
    assert ids(snapshot, "розы") == ["rose", "search"]
    assert ids(snapshot, "корсап") == ["corsage", "corsair"]


def test_the_sole_bearer_of_a_surname_goes_before_the_town(snapshot):
    for text in ("чехов", "о чехове", "xt[jd", "чехоф"):
        assert ids(snapshot, text)[:2] == ["chekhov", "town"], text


def test_a_real_word_is_a_slip_only_inside_a_whole_name(snapshot):
    assert ids(snapshot, "Тургенев Иван Сергеич")[0] == "turgenev"
    assert ids(snapshot, "Орлов Антон Борисов") == ids(snapshot, "Орлов Атон") == ["writer"]
    assert ids(snapshot, "Орлов Артем") == []


@pytest.mark.parametrize("text", ["бунин с а", "с бунин", "Чехов Антон В.", "чехов в. антон"])
def test_an_initial_is_not_dropped_as_a_preposition(snapshot, text):
    assert all(hit.unmatched for hit in suggest(snapshot, text).hits)


def test_a_hidden_variant_is_found_but_not_browsed(snapshot):
    assert ids(snapshot, "землемерие") == ["geometry"]
    assert "Землемерие" not in [entry.text for entry in browse(snapshot, "Задачи").entries]


@pytest.mark.parametrize("text", ["т", "турген", "Толстой, Л", "розы", "корсап", "КФУ", "913(85)"])
def test_a_quick_search_answers_a_keystroke_in_full(snapshot, text):
    assert pick(snapshot, text, quick=True) == pick(snapshot, text)


@pytest.mark.parametrize("text", [*GUESSED, *PARTIAL, *ABSENT])
def test_a_quick_search_stops_before_the_guesses(snapshot, text):
    with pytest.raises(TooSlowError):
        pick(snapshot, text, quick=True)


def test_every_match_is_given_however_many(store):
    load(store, *(f"001 {n} | 250 $aТема {n}" for n in range(3300)))
    with store.snapshot() as snapshot:
        assert len(set(matching_uris(snapshot, "тема"))) == 3300


def test_the_much_used_namesake_comes_first(store):
    crowd = [f"001 n{n} | 200 #1$aИванов$gАлексей Петрович$f{1700 + n}" for n in range(60)]
    load(store, "001 town | 215 $aИванов, хутор", *crowd)
    texts = ("иванов", "Иванов Алексей", "алексей иванов", "стихи иванова")
    with store.snapshot() as snapshot:
        assert "n59" not in [ids(snapshot, text)[0] for text in texts]
        famous = snapshot.records.find("n59", "main").number
    with store.ledger(write=True) as db:
        counting = Counting("main", "main", "names", datetime.now(UTC), 100, 10**9)
        Usage(db).replace(counting, {famous: 40})
    with store.snapshot() as snapshot:
        assert [ids(snapshot, text)[0] for text in texts] == ["n59"] * len(texts)


def test_an_exact_form_does_not_load_the_dictionary(demo_store):
    program = (
        "import sys, rubrika\n"
        "with rubrika.open_store(sys.argv[1]) as store:\n"
        "    for text in sys.argv[2:]:\n"
        "        assert store.lookup(text)\n"
        "        print('pymorphy3' in sys.modules)"
    )
    texts = ("Бизнес", "Томская область", "Петр I (император ; 1672-1725)", "Entrepreneurship")
    command = [sys.executable, "-c", program, demo_store.folder, *texts, "томской области"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert printed.split() == [*["False"] * len(texts), "True"]

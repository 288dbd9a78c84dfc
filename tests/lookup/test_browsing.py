import base64

import pytest

from rubrika.errors import InputError
from rubrika.lookup.browsing import browse
from tests.records import DELETED, load

ORDER = [
    "Абрамов",
    "Бизнес",
    "Ёлкин",
    "Ельцин",
    "Коммерция",
    "Предпринимательство",
    "Россия",
    "Россия – История",
    "Россия молодая",
    "Школа (2)",
    "Школа (10)",
    "Zoo",
]


@pytest.fixture
def filled(store):
    load(
        store,
        "001 1 | 250 $aZoo",
        "001 2 | 210 02$aШкола$c10",
        "001 3 | 210 02$aШкола$c2",
        "001 4 | 250 $aПредпринимательство | 450 $aБизнес | 450 $5z0$aБизнесс",
        "001 5 | 200 #1$aЁлкин",
        "001 6 | 230 $aРоссия молодая",
        "001 7 | 215 $aРоссия$xИстория",
        "001 8 | 215 $aРоссия",
        f"{DELETED} | 001 9 | 250 $aКоммерция | 835 $bПредпринимательство",
        f"{DELETED} | 001 10 | 250 $aРазное",
    )
    load(store, "001 1 | 200 #1$aАбрамов", "001 2 | 200 #1$aЕльцин", scheme="names")
    return store


def page(store, *start, **options):
    with store.snapshot() as snapshot:
        return browse(snapshot, *start, **options)


def texts(found):
    return [entry.text for entry in found.entries]


def test_cards_file_together_with_see_references(filled):
    whole = page(filled)
    assert (texts(whole), whole.next, whole.previous) == (ORDER, None, None)
    references = {e.text: (e.via, [t.label for t in e.see]) for e in whole.entries if e.see}
    assert references == {
        "Бизнес": ("variant", ["Предпринимательство"]),
        "Коммерция": ("replaced", ["Предпринимательство"]),
    }


@pytest.mark.parametrize("limit", [1, 2, 5])
@pytest.mark.parametrize("start", ["", "елкин", "Р", "Россия – История", "яя", "zzz"])
def test_paging_both_ways_from_any_point_gives_every_card_once(filled, start, limit):
    first = page(filled, start, limit=limit)
    seen, current = texts(first), first
    while current.next:
        current = page(filled, cursor=current.next, limit=limit)
        seen += texts(current)
    current = first
    while current.previous:
        current = page(filled, cursor=current.previous, limit=limit)
        seen = texts(current) + seen
    assert seen == ORDER


def test_back_and_forth_returns_to_the_same_page(filled):
    first = page(filled, "Коммерция", limit=2)
    assert texts(first) == ["Коммерция", "Предпринимательство"]
    assert page(filled, cursor=page(filled, cursor=first.previous, limit=2).next, limit=2) == first


def test_a_cursor_keeps_its_filter_and_outlasts_a_change(filled):
    first = page(filled, type="person", limit=1)
    load(filled, "001 3 | 200 #1$aАаронов", "001 4 | 200 #1$aБыков", scheme="names")
    assert texts(page(filled, cursor=first.next)) == ["Быков", "Ёлкин", "Ельцин"]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff",
        b"[1]",
        b"[" * 5000,
        b'["",0,99999999999999999999,true,null,null]',
        b'["\\ud800",0,0,true,null,null]',
    ],
)
def test_a_foreign_cursor_is_refused(filled, content):
    with pytest.raises(InputError, match="cursor"):
        page(filled, cursor=base64.urlsafe_b64encode(content).decode() or "я")

"""Any history of changes leaves what a rebuild from the ledger gives."""

import random
from contextlib import closing, suppress

import pytest

import rubrika
from rubrika.editing.deletion import delete
from rubrika.editing.merge import merge
from rubrika.editing.undo import undo
from rubrika.errors import ConflictError, NotFoundError
from rubrika.lookup.boolean_search import has_words, select
from rubrika.settings import Settings
from rubrika.store import change
from rubrika.store.derived import full_build
from rubrika.store.maintenance import backup
from rubrika.store.store import Store
from tests.records import DELETED, REFERENCE, load, triples

# So few ids and headings that links, namesakes, loops and derived links meet all the time.
IDS = ["1", "2", "3", "4", "5", "6", "RU\\A\\1", "RU\\A\\7", "RU\\B\\7"]
HEADINGS = [
    ("50", "$aФизика"),
    ("50", "$aХимия"),
    ("50", "$aНаука"),
    ("50", "$aНаука$xИстория"),
    ("50", "$aНаука$yУрал$z1917"),
    ("50", "$aНаука$z1917$yУрал"),
    ("15", "$aСибирь"),
    ("15", "$aОбь, река (Сибирь)"),
    ("10", "$aСибирь$bДума"),
    ("00", "$aОльга$cсвятая$cкнягиня"),
]
TEXTS = ["Физика", "Химия", "Наука", "Сибирь", "Ольга (святая ; княгиня)"]
SCHEMES = ["main", "main", "other"]


def any_record(chance):
    digits, text = chance.choice(HEADINGS)
    fields = chance.choice([[]] * 6 + [[DELETED], [REFERENCE]]).copy()
    fields += [f"001 {chance.choice(IDS)}"] * (chance.random() < 0.9)
    fields += [f"152 $b{chance.choice('xy')}"] * (chance.random() < 0.3)
    fields += [f"2{digits} {text}"]
    fields += ["4{} {}".format(*chance.choice(HEADINGS)) for _ in range(chance.randrange(2))]
    for _ in range(chance.randrange(4)):
        digits, text = chance.choice(HEADINGS)
        by_id = f"$3{chance.choice(IDS)}"
        target = chance.choice([text, text, by_id, by_id + text, by_id + "$2x"])
        if "$3" not in target and chance.random() < 0.3:
            target += f"$9{chance.randint(1, 6)}"
        target += "$0см." * (chance.random() < 0.2)
        fields.append(f"5{digits} $5{chance.choice('gghhabz')}{target}")
    if chance.random() < 0.5:
        digits, text = chance.choice(HEADINGS)
        system = chance.choice(["", "$2other", "$2main", "$2viaf"])
        fields.append(f"7{digits} {system}$3{chance.choice(IDS)}{text}")
    fields += [
        f"{tag} $b{chance.choice(TEXTS)}" for tag in (310, 835, 836) if chance.random() < 0.4
    ]
    return " | ".join(fields)


def any_change(store, chance):
    scheme = chance.choice(SCHEMES)
    with suppress(ConflictError, NotFoundError):
        match chance.choice(
            ["import"] * 4 + ["replace", "delete", "merge", "merge", "undo", "undo"]
        ):
            case "import":
                load(
                    store, *(any_record(chance) for _ in range(chance.randint(1, 4))), scheme=scheme
                )
            case "replace":
                records = [any_record(chance) for _ in range(8)]
                load(store, *records, scheme=scheme, replace=True, force=True)
            case "delete":
                ids = of_one_type(store, scheme, chance)
                delete(store, ids[0], ids[1 : chance.randint(1, 3)], scheme=scheme)
            case "merge":
                merge(store, *of_one_type(store, scheme, chance)[:2], scheme=scheme)
            case "undo":
                undo(store)


def of_one_type(store, scheme, chance):
    with store.snapshot() as snapshot:
        meanings = {r.id: snapshot.reading.authority(r) for r in snapshot.records.all(scheme)}
    ids = [i for i, a in meanings.items() if (a.type, a.standing) == ("topic", "live")]
    return [*chance.sample(ids, len(ids)), "none", "none"]


def answers(store):
    with rubrika.open_store(store.folder) as api:
        lookups = [
            api.lookup(text, limit=50) for text in [*TEXTS, "с", "история наук", "фузика", "7"]
        ]
        found = lookups, api.browse(limit=100).entries, api.check()
    with store.snapshot() as snapshot:
        tallies = snapshot.tallies
        found += (tallies.triples(), tallies.shelves(), tallies.classes(), tallies.matches())
        return found, [select(snapshot, has_words(text), limit=50) for text in TEXTS]


def restored(store, folder):
    folder.mkdir()
    backup(store, folder / "records.sqlite")
    return closing(Store(Settings(folder)))


@pytest.mark.parametrize("seed", range(8))
def test_any_history_equals_a_rebuild(store, tmp_path, seed):
    chance = random.Random(seed)
    load(store, *(any_record(chance) for _ in range(10)))
    for step in range(5):
        for _ in range(4):
            any_change(store, chance)
        with restored(store, tmp_path / f"rebuilt-{step}") as rebuilt:
            assert triples(store) == triples(rebuilt)
            assert answers(store) == answers(rebuilt)


def test_the_order_of_imports_never_changes_the_graph(store, tmp_path):
    chance = random.Random(0)
    records = {}
    while len(records) < len(IDS):
        record = any_record(chance)
        if "001 " in record:
            records[record.partition("001 ")[2].partition(" ")[0]] = record
    load(store, *records.values())
    with closing(Store(Settings(tmp_path / "backwards"))) as backwards:
        for record in reversed(records.values()):
            load(backwards, record)
        assert triples(backwards) == triples(store)


@pytest.mark.parametrize("beforehand", [0, 3])
def test_several_processes_build_what_one_does(store, tmp_path, monkeypatch, beforehand):
    chance = random.Random(1)
    records = [any_record(chance).replace("001 ", f"001 {chance.randrange(9)}") for _ in range(90)]
    with monkeypatch.context() as patch:
        patch.setattr(full_build, "BATCH_SIZE", 7)
        patch.setattr(change, "BATCH_SIZE", 7)
        if beforehand:
            load(store, *records[:beforehand])
        assert load(store, *records[beforehand:]).duplicates
    with restored(store, tmp_path / "rebuilt") as rebuilt:
        assert triples(store) == triples(rebuilt)
        assert answers(store) == answers(rebuilt)


def test_small_changes_do_not_pile_up_on_disk(store):
    def files():
        return sum(1 for path in (store.folder / "generations").rglob("*"))

    counts = []
    for step in range(60):
        load(store, f"001 {step % 5} | 250 $aТема {step} | 550 $5g$3{(step + 1) % 5}")
        counts.append(files())
    assert max(counts[30:]) < 1.5 * max(counts[:30])

from rubrika.settings import Settings
from rubrika.views.hierarchy import level_under, paths_to_top, top_level
from rubrika.views.holdings import holdings
from tests.records import DELETED, load


def under(name, *parents):
    return " | ".join([f"001 {name} | 250 ##$aТема {name}", *(f"550 ##$3{p}$5g" for p in parents)])


def paths(store, name, **settings):
    with store.snapshot() as snapshot:
        found = paths_to_top(
            snapshot, snapshot.uris.of(f"main/{name}"), settings=Settings(**settings)
        )
    return [(" ".join(step.id for step in path.steps), path.end) for path in found]


def test_each_way_up_ends_at_a_top_or_a_loop(store):
    load(store, under(1), under(2, 1), under(3, 2, 4), under(4, 5), under(5, 4))
    assert paths(store, 1) == []
    assert paths(store, 3) == [("1 2", "top"), ("5 4", "loop")]
    assert paths(store, 4) == [("5", "loop")]


def test_a_lattice_with_a_billion_ways_up_gives_a_few_short_ones(store):
    levels = [under(f"{n}{side}", f"{n + 1}a", f"{n + 1}b") for n in range(31) for side in "ab"]
    load(store, *levels)
    assert [end for _, end in paths(store, "0a")] == ["top"] * 4
    assert paths(store, "0a", max_path_depth=3)[0] == ("3a 2a 1a", "cut")


def test_a_large_level_is_paged_in_filing_order_capped_and_kept_current(store):
    load(store, under("top"), under("leaf", 201), *(under(n, "top") for n in range(250, 0, -1)))

    def level(**options):
        with store.snapshot() as snapshot:
            return level_under(snapshot, snapshot.uris.of("main/top"), **options)

    page = level(offset=199, limit=2)
    assert [(n.record.id, n.has_narrower) for n in page.nodes] == [("200", False), ("201", True)]
    assert (page.total, page.next_offset, page.is_cut) == (250, 201, False)
    capped = level(offset=200, settings=Settings(max_tree_branch=210))
    assert (len(capped.nodes), capped.next_offset, capped.is_cut) == (10, None, True)
    load(store, under(0, "top"))
    assert level().nodes[0].record.id == "0"


def test_tops_and_counts_are_of_one_scheme_or_all_and_follow_changes(store):
    load(store, under(1), under(2, 1), f"{DELETED} | {under(3)}")
    with store.snapshot() as snapshot:
        assert top_level(snapshot).total == 1
        assert (holdings(snapshot).records, holdings(snapshot).by_type) == (3, {"topic": 2})
    load(store, under(7), under(8, 7), "001 9 | 215 ##$aТомск", scheme="more")
    with store.snapshot() as snapshot:
        assert [node.record.id for node in top_level(snapshot).nodes] == ["1", "7"]
        assert [node.record.id for node in top_level(snapshot, "more").nodes] == ["7"]
        assert holdings(snapshot).by_scheme == {"main": 2, "more": 3}
        assert holdings(snapshot, "more").by_type == {"topic": 2, "place": 1}


def test_a_level_files_as_the_card_catalogue_does(store):
    names = ("Cats", "<<The >>Beatles", "Ёж", "Школа 10", "Школа 2", "Езда")
    load(store, under(1), *(f"001 n{n} | 250 $a{x} | 550 $31$5g" for n, x in enumerate(names)))
    with store.snapshot() as snapshot:
        level = level_under(snapshot, snapshot.uris.of("main/1"))
    labels = [node.record.label for node in level.nodes]
    assert labels == ["Ёж", "Езда", "Школа 2", "Школа 10", "The Beatles", "Cats"]

from contextlib import closing
from io import BytesIO

from rubrika.alignment.matching import write_matches
from rubrika.api import AuthorityStore
from rubrika.editing.undo import undo
from rubrika.exchange.importer import ImportOptions, import_records
from rubrika.marc.reading import Stream
from rubrika.settings import Settings
from rubrika.store.store import Store
from tests.alignment.runs import against, aligned
from tests.records import exported, load, triples

RECORDS = ["250 $aОптика | 830 $aСлужебное", "250 $aХимия"]
Q1 = "http://www.wikidata.org/entity/Q1"


def matches(store):
    return {each for each in triples(store) if "exactMatch" in each}


def test_matches_are_one_change_that_survives_the_round_trip_and_can_be_undone(store, tmp_path):
    optics, chemistry = (each.choice for each in against(store, RECORDS, RECORDS).proposals)
    before = exported(store, scheme="main")
    choices = [optics, chemistry, optics._replace(match=Q1)]
    assert len(write_matches(store, choices, dry_run=True).written) == 3
    assert exported(store, scheme="main") == before

    matched = write_matches(store, choices, author="Vera")
    text = exported(store, scheme="main")
    assert "750 ##$2other$31" in text
    assert f"017 7#$a{Q1}$2uri" in text
    assert "Служебное" in text
    assert any("main/1" in each and "other/1" in each for each in matches(store))
    again = write_matches(store, choices)
    assert (again.written, again.already, again.change) == ([], 3, None)

    with closing(Store(Settings(tmp_path / "second"))) as second:
        for scheme in ("main", "other"):
            data = BytesIO(exported(store, "iso2709", scheme=scheme))
            import_records(second, [Stream("a.iso", data)], ImportOptions(scheme=scheme))
        assert matches(second) == matches(store)
    undo(store, matched.change)
    assert not matches(store)


def test_a_changed_heading_on_either_side_is_refused_by_name(store):
    records = [*RECORDS, "250 $aЭтика"]
    found = against(store, records, records)
    load(store, "001 1 | 250 $aАкустика")
    load(store, "001 2 | 250 $aАлхимия", scheme="other")
    matched = write_matches(store, [each.choice for each in found.proposals])
    assert [each.name for each in matched.written] == ["Этика"]
    first, second = (each.en for each in matched.refused)
    assert first.startswith("Оптика (main/1)")
    assert '"Акустика"' in first
    assert '"Алхимия"' in second


def test_a_record_gets_one_match_in_a_vocabulary_and_only_a_web_address(store):
    choice = against(store, RECORDS, RECORDS).proposals[0].choice
    one, two = (choice._replace(match=uri) for uri in (Q1, Q1 + "0"))
    assert len(write_matches(store, [one, two]).refused) == 2
    assert write_matches(store, [one]).change
    assert "already has another" in write_matches(store, [two]).refused[0].en
    assert "http://" in write_matches(store, [choice._replace(match="urn:x:1")]).refused[0].en


def test_their_heading_does_not_stop_an_export_in_our_code_page(store):
    data = BytesIO("001 1\n250 ##$aКафе\n".encode("cp1251"))
    import_records(store, [Stream("a.txt", data)], ImportOptions(encoding="cp1251"))
    load(store, "001 1 | 250 $aCafé | 450 $aКафе", scheme="other")
    assert write_matches(store, [aligned(store, to="other").proposals[0].choice]).change
    assert b"\x1f2other\x1f31\x1e" in exported(store, "iso2709", scheme="main")
    assert matches(store)


def test_through_the_python_api(store):
    against(store, RECORDS, RECORDS)
    with AuthorityStore(Settings(store.folder)) as api:
        assert len(api.accept_matches(api.align(to="other").proposals[:1]).written) == 1
        assert api.align(to="other").matched_before == 1


def test_a_match_with_a_loaded_copy_names_the_original_too(store, tmp_path):
    uri = "http://thesaurus.example/terms/104"
    (found,) = against(store, ["250 $aОптика"], [f"033 $a{uri} | 250 $aОптика"]).proposals
    write_matches(store, [found.choice])
    with closing(Store(Settings(tmp_path / "second"))) as second:
        data = BytesIO(exported(store, "iso2709", scheme="main"))
        import_records(second, [Stream("a.iso", data)], ImportOptions())
        assert [each.split()[2] for each in matches(second)] == [f"<{uri}>"]

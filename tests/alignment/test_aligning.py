import pytest

from rubrika.alignment.aligning import AlignOptions, align
from rubrika.alignment.matching import write_matches
from rubrika.editing.undo import undo
from rubrika.errors import InputError, NotFoundError
from rubrika.settings import Settings
from tests.alignment.runs import against, aligned, brief
from tests.records import DELETED, exported, load


def test_a_link_in_either_direction_bears_a_match_out_and_nothing_is_written(store):
    own = ["250 $aАлгебра | 550 $5g$aМатематика", "250 $aМатематика", "250 $aОптика"]
    found = against(store, own, own)
    assert [each.confidence for each in found.proposals] == ["sure", "sure", "likely"]
    assert found.proposals[1].reasons[1].en == 'both are linked with "Алгебра"'
    assert "750" not in exported(store)


def test_types_must_agree_unless_a_thesaurus_has_none(store):
    own = ["215 $aОрёл", "215 $aФранция"]
    found = against(store, own, ["250 $aОрёл", "152 $aSKOS | 250 $aФранция"])
    assert brief(found) == [("main/2", "other/2", "likely")]


def test_a_places_category_must_show_in_an_untyped_match(store):
    theirs = ["152 $aSKOS | 250 $aЧад", "152 $aSKOS | 250 $aТомск | 300 $aГород в Сибири"]
    found = against(store, ["215 $aЧад, озеро", "215 $aТомск, город"], theirs)
    assert brief(found) == [("main/2", "other/2", "likely"), ("main/1", "other/1", "doubtful")]


def test_deleted_records_and_private_fields_take_no_part(store):
    load(store, f"{DELETED} | 001 9 | 250 $aОптика", scheme="other")
    assert not against(store, ["250 $aОптика | 830 $aФизика"], ["250 $aФизика"]).proposals


def test_two_records_that_claim_one_match_are_both_in_doubt(store):
    found = against(store, ["250 $aЖелезные дороги"] * 2, ["250 $aЖелезные дороги"])
    assert [each.confidence for each in found.proposals] == ["doubtful"] * 2
    write_matches(store, [found.proposals[0].choice])
    again = aligned(store, to="other")
    assert (again.matched_before, brief(again)) == (1, [("main/2", "other/1", "doubtful")])
    assert again.proposals[0].doubts[0].en == '"Железные дороги" already has this match'


def test_a_narrower_thing_that_they_file_as_a_variant_yields_to_the_heading(store):
    found = against(store, ["250 $aЛюбовь", "250 $aЭмоция"], ["250 $aЭмоции | 450 $aЛюбовь"])
    assert brief(found) == [("main/2", "other/1", "likely")]


def test_an_interrupted_run_keeps_what_it_has(store, service):
    def interrupt(stage, done, total):
        if done:
            raise KeyboardInterrupt

    load(store, "001 1 | 250 $aОптика", "001 2 | 250 $aХимия")
    service.add("Оптика")
    found = align(store, Settings(align_batch=1), AlignOptions(service=service.address), interrupt)
    assert (len(found.proposals), found.go_on_after) == (1, "main/1")
    assert found.failure.en == "Interrupted."


def test_a_run_goes_on_where_its_limit_stopped_it(store):
    records = ["250 $aОптика", "215 $aАзия", "250 $aХимия"]
    against(store, records, records)
    first = aligned(store, to="other", limit=2)
    rest = aligned(store, to="other", limit=1, after=first.go_on_after)
    assert (first.compared, brief(rest)) == (2, [("main/3", "other/3", "likely")])
    assert rest.go_on_after is None
    assert brief(aligned(store, to="other", type="place")) == [("main/2", "other/2", "likely")]


def test_what_cannot_be_aligned(store):
    load(store, "001 1 | 250 $aОптика")
    for options in ({}, {"to": "main"}, {"to": "other", "type": "cat"}):
        with pytest.raises(InputError):
            aligned(store, **options)
    with pytest.raises(NotFoundError, match="nowhere"):
        aligned(store, to="nowhere")


def test_a_scheme_with_no_records_is_not_in_question(store):
    against(store, ["250 $aОптика"], ["250 $aОптика"])
    undo(store, load(store, "001 1 | 250 $aХимия", scheme="trial").change)
    assert len(align(store, Settings(), AlignOptions(to="other")).proposals) == 1

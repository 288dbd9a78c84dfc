import pytest
from hypothesis import given
from hypothesis import strategies as st

from rubrika.authority.identity import derived_id, id_key
from rubrika.errors import InputError
from rubrika.marc.reading import parse_text
from rubrika.skos.uris import checked_base_uri, checked_scheme, slug


@pytest.mark.parametrize(
    ("record_id", "expected"),
    [
        (" RU\\NLR\\AUTH\\661225848 ", "ru_nlr_auth_661225848"),
        ("a_b", "a~5fb"),
        ("RU/Я 1.ttl", "ru~2f~d1~8f~201~2ettl"),
        ("..", "~2e~2e"),
        ("~2e", "~7e2e"),
    ],
)
def test_slug(record_id, expected):
    assert slug(record_id) == expected


@given(st.text("aA\\_~5f/ я", max_size=4), st.text("aA\\_~5f/ я", max_size=4))
def test_slugs_are_equal_only_for_equal_ids(one, other):
    assert (slug(one) == slug(other)) == (id_key(one) == id_key(other))


def test_derived_ids_never_change():
    assert derived_id(parse_text("215 $aАвстрия")) == "place-0232cfe1e8a8"


@pytest.mark.parametrize("name", ["", "Main", "a/b", "../x", "схема", "a.ttl", "a\n"])
def test_unfit_scheme_names(name):
    with pytest.raises(InputError):
        checked_scheme(name)


@pytest.mark.parametrize(
    "uri", ["example.org", "ftp://example.org", "http://a/b#c", "http://a/>", "http://"]
)
def test_unfit_base_uris(uri):
    with pytest.raises(InputError):
        checked_base_uri(uri)

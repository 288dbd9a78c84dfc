"""The forms that a word takes in other cases and numbers.

Comparing Snowball stems alone fails on names, which it takes for verbs and plurals: Иванов gives
иван but Иванова иванов, Елена gives ел but Елену елен. So a word is declined by every row of the
declension table that it fits, Snowball finds the stem under any other ending, and the index says
which of the forms exist.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

import Stemmer  # type: ignore[import-not-found]

from rubrika.resources import mapping

_TABLE = mapping("spelling")["inflection"]
_SHORTEST_STEM = 2
_SHORTEST_SNOWBALL_STEM = 6
_RUSSIAN_WORD = re.compile("[а-я]{3,}")
_LATIN_WORD = re.compile("[a-z]{4,}")
_CONSONANT = "[бвгджзклмнпрстфхцчшщ]"
_WITH_VOWEL = re.compile(
    f"(.*{_CONSONANT})[{_TABLE['fleeting_vowels']}]([{_TABLE['fleeting_before']}])"
)
_WITHOUT_VOWEL = re.compile(f"(.*{_CONSONANT})ь?([{_TABLE['fleeting_before']}])")


def _endings(row: str) -> tuple[str, ...]:
    return tuple(ending.strip("-") for ending in row.split())


_DECLENSIONS = [_endings(row) for row in _TABLE["declensions"]]
_ENDINGS = tuple({ending for endings in _DECLENSIONS for ending in endings})
_POSSESSIVE_SUFFIXES = tuple(_TABLE["possessive_suffixes"])
_POSSESSIVE = _endings(_TABLE["possessive_endings"])


def _stem(language: str, word: str) -> str:
    # A stemmer may not be shared between threads, and making one costs a microsecond.
    return str(Stemmer.Stemmer(language, 0).stemWord(word))


@lru_cache(maxsize=4096)
def inflections(word: str) -> frozenset[str]:
    """Every form that a word of a match key may have. Most of them are not words at all.

    >>> {"томская", "томский"} <= inflections("томской"), "отец" in inflections("отца")
    (True, True)
    """
    if _LATIN_WORD.fullmatch(word):
        stem = _stem("english", word)
        return frozenset(stem + ending for ending in ("", "e", "s", "es")) | {word + "s"}
    if not _RUSSIAN_WORD.fullmatch(word):
        return frozenset()
    forms: set[str] = set()
    for stem, endings in _readings(word):
        forms.update([stem + ending for ending in endings])
        if stem == word and (parts := _WITH_VOWEL.fullmatch(stem)):
            for shorter in (parts[1] + parts[2], f"{parts[1]}ь{parts[2]}"):
                forms.update([shorter + ending for ending in endings if ending])
        elif "" in endings and (parts := _WITHOUT_VOWEL.fullmatch(stem)):
            forms.update([parts[1] + vowel + parts[2] for vowel in _TABLE["fleeting_vowels"]])
    return frozenset(forms)


def _readings(word: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each stem that the word may have, with the endings that go with it."""
    for endings in (*_DECLENSIONS, _POSSESSIVE):
        suffixes = _POSSESSIVE_SUFFIXES if endings is _POSSESSIVE else ""
        for ending in filter(word.endswith, endings):
            stem = word.removesuffix(ending)
            if len(stem) >= _SHORTEST_STEM and stem.endswith(suffixes):
                yield stem, endings
    stem = _stem("russian", word)
    if len(stem) >= _SHORTEST_SNOWBALL_STEM and word.removeprefix(stem) not in _ENDINGS:
        yield stem, _ENDINGS

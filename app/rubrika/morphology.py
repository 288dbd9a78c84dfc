"""Russian words as the OpenCorpora dictionary knows them, by way of pymorphy3.

The dictionary takes a tenth of a second to load, so that waits for the first question.
Case does not matter, and `е` stands for `ё` too. Grammemes are OpenCorpora's: `NOUN`, `ADJF`,
`nomn`, `gent`, `plur`, `Name`, `Surn`, `Geox` and so on.
"""

import re
from functools import cache, lru_cache
from importlib import import_module
from typing import Any, NamedTuple

from rubrika.memo import remembered

_RUSSIAN_WORD = re.compile("[а-яё]{1,40}(?:-[а-яё]{1,40}){0,3}")
_STRESS = str.maketrans("", "", "\u0300\u0301")


class Parse(NamedTuple):
    """One way to read a word."""

    word: str
    """As the dictionary spells it: in small letters, and with its `ё`."""
    lemma: str
    """The dictionary form, spelled likewise."""
    grammemes: frozenset[str]
    known: bool
    """False for a guess from the word's ending or parts."""

    def has(self, *grammemes: str) -> bool:
        return self.grammemes.issuperset(grammemes)


@cache
def _analyser() -> Any:
    return import_module("pymorphy3").MorphAnalyzer()


@lru_cache(maxsize=256)
def _analysed(word: str) -> list[Any]:
    """A word is mostly inflected just after it has been parsed."""
    return list(_analyser().parse(word))


def _russian(word: str) -> str:
    """The word as the dictionary is asked for it; empty if it cannot be Russian."""
    word = word.lower().translate(_STRESS)
    return word if _RUSSIAN_WORD.fullmatch(word) else ""


@remembered
def parses(word: str) -> tuple[Parse, ...]:
    """Every reading of a word, the likeliest first; none for what is not in Russian letters.

    >>> parses("Дрейка")[0].has("Surn", "gent"), parses("Drake")
    (True, ())
    """
    found = _analysed(word) if (word := _russian(word)) else ()
    return tuple(
        Parse(
            each.word,
            each.normal_form,
            each.tag.grammemes,
            len(each.methods_stack) == 1 and each.is_known,
        )
        for each in found
    )


@remembered
def is_known(word: str) -> bool:
    """Whether the dictionary has this form. It costs a tenth of what `parses` does.

    >>> is_known("жеребята"), is_known("жеребьята")
    (True, False)
    """
    return bool(word := _russian(word)) and bool(_analyser().word_is_known(word))


@remembered
def lemmas(word: str) -> tuple[str, ...]:
    """The dictionary forms of a known word, the likeliest first, with `е` for `ё`. No guesses.

    >>> lemmas("Жеребята"), lemmas("Чажемто")
    (('жеребенок',), ())
    """
    found = parses(word) if is_known(word) else ()
    return tuple(dict.fromkeys(each.lemma.replace("ё", "е") for each in found if each.known))


def inflected(parse: Parse, *grammemes: str) -> str:
    """The form of the same word that has these grammemes; empty if there is none.

    >>> inflected(parses("жеребенок")[0], "plur", "nomn")
    'жеребята'
    """
    form = _as_analysed(parse).inflect(set(grammemes))
    return str(form.word) if form else ""


def paradigm(parse: Parse) -> list[tuple[str, frozenset[str]]]:
    """Every form of the same word, with its grammemes.

    >>> "жеребят" in dict(paradigm(parses("жеребенок")[0]))
    True
    """
    return [(form.word, form.tag.grammemes) for form in _as_analysed(parse).lexeme]


def _as_analysed(parse: Parse) -> Any:
    """The analyser's own object for a reading. A guess may come out otherwise when asked again."""
    found = _analysed(parse.word)
    wanted = parse.lemma, parse.grammemes
    return next((x for x in found if (x.normal_form, x.tag.grammemes) == wanted), found[0])

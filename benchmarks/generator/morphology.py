"""As much Russian grammar as the words of `words.toml` need."""

import re
from typing import NamedTuple

MASCULINE, FEMININE, NEUTER, PLURAL = range(4)

_TAKE_I = "гкхжчшщ"
_MISSPELLED = re.compile(f"(?<=[{_TAKE_I}])[ыюя]")
_RESPELLED = {"ы": "и", "ю": "у", "я": "а"}
_LATIN = str.maketrans(
    dict(zip("абвгдеёзийклмнопрстуфыэ", "abvgdeeziiklmnoprstufye", strict=True))
    | {"ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch"}
    | {"ю": "iu", "я": "ia", "ъ": "", "ь": ""}
)


class Noun(NamedTuple):
    nominative: str
    genitive: str
    gender: int


class Adjective(NamedTuple):
    """Each case has a form for every gender, indexed by `Noun.gender`."""

    nominative: tuple[str, str, str, str]
    genitive: tuple[str, str, str, str]


def noun(entry: str) -> Noun:
    """Decline a noun by its ending. A plural is given as `nominative/genitive`."""
    word, _, genitive = entry.partition("/")
    stem, last = word[:-1], word[-1]
    if genitive:
        return Noun(word, genitive, PLURAL)
    if last in "ая" or word.endswith("ость"):
        hard = last == "а" and stem[-1] not in _TAKE_I
        return Noun(word, stem + ("ы" if hard else "и"), FEMININE)
    if last in "оеё":
        soft = last != "о" and stem[-1] not in _TAKE_I
        return Noun(word, stem + ("я" if soft else "а"), NEUTER)
    return Noun(word, stem + "я" if last in "ьй" else word + "а", MASCULINE)


def adjective(word: str) -> Adjective:
    """Decline an adjective given in the masculine."""
    stem = word[:-2]
    if word.endswith("ий") and stem[-1] not in "гкх":
        feminine, o, y = "ая" if stem[-1] in _TAKE_I else "яя", "е", "и"
    else:
        feminine, o, y = "ая", "о", "и" if stem[-1] in _TAKE_I else "ы"
    return Adjective(
        (word, stem + feminine, f"{stem}{o}е", f"{stem}{y}е"),
        (f"{stem}{o}го", f"{stem}{o}й", f"{stem}{o}го", f"{stem}{y}х"),
    )


def joined(parts: tuple[str, ...]) -> str:
    """Make one word of its parts, minding that `жи`, `ша` and `чу` are never written otherwise."""
    return _MISSPELLED.sub(lambda found: _RESPELLED[found[0]], "".join(parts))


def feminine_surname(surname: str) -> str:
    if surname.endswith("ий"):
        return surname[:-2] + "ая"
    return surname + "а" if surname.endswith(("в", "ин", "ын")) else surname


def plural_surname(surname: str) -> str:
    if surname.endswith("ий"):
        return surname[:-1] + "е"
    return surname + "ы" if surname.endswith(("в", "ин", "ын")) else surname


def capital(text: str) -> str:
    """Raise the first letter and, unlike `str.capitalize`, leave the others alone."""
    return text[0].upper() + text[1:]


def romanized(name: str) -> str:
    return name.lower().translate(_LATIN).title()

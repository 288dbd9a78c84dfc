"""Which misspellings are likely: those by ear, and then those of the finger."""

import re

from rubrika.memo import remembered
from rubrika.resources import mapping

_TABLES = mapping("spelling")
_ALIKE = {letter: row for row in _TABLES["sounds"]["alike"] for letter in row}
_BY_EAR = str.maketrans({letter: row[0] for letter, row in _ALIKE.items()} | dict.fromkeys("ьъ"))
_DOUBLED = re.compile(r"(.)\1+")
_KEYS: str = _TABLES["keyboard"]["cyrillic"]


@remembered
def _sound(word: str) -> str:
    return _DOUBLED.sub(r"\1", word.translate(_BY_EAR))


def sound_pattern(word: str) -> str:
    """A regular expression for the Russian words that sound like this one.

    >>> bool(re.fullmatch(sound_pattern("малако"), "молоко"))
    True
    """
    return "".join(f"[{_ALIKE.get(letter, letter)}]{{1,2}}[ьъ]?" for letter in _sound(word))


def oddness(typed: str, meant: str) -> int:
    """From 0 for a word written by ear to 4 for an unlikely slip in the first letter.

    >>> [oddness("карова", meant) for meant in ("корова", "каорва", "капова", "шарова")]
    [0, 1, 2, 4]
    """
    if _sound(typed) == _sound(meant):
        return 0
    changed = [a + b for a, b in zip(typed, meant, strict=False) if a != b]
    is_near = len(changed) == 1 and (changed[0] in _KEYS or changed[0][::-1] in _KEYS)
    is_usual = len(typed) < len(meant) or sorted(typed) == sorted(meant)
    return (1 if is_usual else 2 if is_near else 3) + (typed[0] != meant[0])

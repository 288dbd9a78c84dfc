"""Filing order: the order of cards in a Russian catalogue, the same on every system."""

import re

from rubrika.authority.keys import match_key
from rubrika.authority.labels import SUBDIVISION_MARK

_ALPHABET = "аәбвгґғдђеєжҗзиіїйјкқлљмнњңоөпрстћуўүұфхһцчџшщъыьѣэюяѳѵabcdefghijklmnopqrstuvwxyz"
_SUBDIVISION, _SPACE, _NUMBER = "\x01", "\x02", "\x03"
# ASCII and Cyrillic only: `str.translate` leaves whatever lies beyond a list as it is.
_RANKS = [chr(point) for point in range(0x530)]
_RANKS[ord(" ")] = _SPACE
_RANKS[ord("+")], _RANKS[ord("#")] = "\x04", "\x05"
for _rank, _letter in enumerate("0123456789" + _ALPHABET, start=0x20):
    _RANKS[ord(_letter)] = chr(_rank)

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
ROMAN_NUMERALS = {"x" * (n // 10) + _UNITS[n % 10]: n for n in range(1, 40)}
"""The Roman numerals of rulers and centuries, as a match key spells them."""

_NUMERAL = re.compile(r"[0-9]+|(?<= )[ivx]+\b")


def _by_value(numeral: re.Match[str]) -> str:
    digits = str(ROMAN_NUMERALS.get(numeral[0], numeral[0]))
    if not digits.isdigit():
        return digits
    digits = digits.lstrip("0")
    return _NUMBER + chr(min(len(digits), 0x1F)) + digits


def filing_key(text: str, key: str | None = None) -> bytes:
    """Bytes that sort as the text files. `key` saves work where its match key is at hand.

    Word by word, ё with е, numbers by value, a heading before its subdivisions, Cyrillic before
    Latin. Pass a heading's `sorting` text to leave out its non-sorting part.

    >>> sorted(["Школа (10)", "Zoo", "Ёлкин", "Школа (2)", "Абрамов"], key=filing_key)
    ['Абрамов', 'Ёлкин', 'Школа (2)', 'Школа (10)', 'Zoo']
    """
    if SUBDIVISION_MARK in text:
        key = _SUBDIVISION.join(map(match_key, text.split(SUBDIVISION_MARK)))
    elif key is None:
        key = match_key(text)
    return _NUMERAL.sub(_by_value, key).translate(_RANKS).encode()

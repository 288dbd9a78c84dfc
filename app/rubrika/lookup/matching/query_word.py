"""One word of a query: what to ask the index for, and how well a form's word answers it."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rubrika.lookup.words.grammar import is_adjective, is_letter, is_number
from rubrika.lookup.words.kindred import kindred_pattern
from rubrika.lookup.words.rewording import equivalents
from rubrika.lookup.words.slips import oddness, sound_pattern
from rubrika.lookup.words.transliteration import cyrillic_initials, cyrillic_pattern, latin_pattern
from rubrika.lookup.words.typed_text import Typed
from rubrika.store.derived.indexes.word_query import AnyOf, Condition, Initial, Near, Pattern, Words

# What each liberty costs. One typo outweighs any number of the others, and an odd one costs more.
SAME, INFLECTED, REWORDED, BEGUN, ODD, TYPO = 0, 1, 2, 3, 10, 10_000

_LATIN_WORD = re.compile("[a-z]+")
_RUSSIAN_WORD = re.compile("(?![ьъ])[а-я]{3,}")


class Sought(NamedTuple):
    text: str
    condition: Condition
    cost: Callable[[str], int | None]
    """Of taking a form's word for this one; `None` if it cannot be."""
    is_initial: bool = False


def literally(word: str) -> Sought:
    return Sought(word, Words(frozenset([word])), {word: SAME}.get)


def whole(typed: Typed, word: str, *, declined: bool = True) -> Sought:
    """The word in any spelling or case; a single letter may also be an initial."""
    spellings = typed.spellings(word)
    if is_letter(word):
        return _initial(word, spellings, sorted(filter(is_letter, spellings)))
    cases = typed.inflections(word) if declined else frozenset()
    is_alone = bool(cases) and len(typed.words) == 1
    rarer = cases.intersection(typed.rarer_lemmas(word)) if is_alone else frozenset()
    costs = dict.fromkeys(cases, INFLECTED) | dict.fromkeys(rarer, REWORDED)
    costs |= dict.fromkeys(spellings, SAME)
    return Sought(word, Words(frozenset(costs)), costs.get)


def _initial(word: str, spellings: frozenset[str], letters: list[str]) -> Sought:
    def cost(other: str) -> int | None:
        return (
            SAME if other in spellings or (other[0] in letters and not is_number(other)) else None
        )

    return Sought(word, AnyOf((Words(spellings), *map(Initial, letters))), cost, is_initial=True)


def _or_else(sought: Sought, condition: Condition, cost: Callable[[str], int | None]) -> Sought:
    def either(other: str) -> int | None:
        first = sought.cost(other)
        return cost(other) if first is None else first

    return sought._replace(condition=AnyOf((sought.condition, condition)), cost=either)


def or_begun(sought: Sought) -> Sought:
    """Also as the beginning of a word."""
    word = sought.text
    if len(word) == 1:
        return sought

    def cost(other: str) -> int | None:
        lacks_more_than_ending = len(other) - len(word) > 2
        return BEGUN + ODD * lacks_more_than_ending if other.startswith(word) else None

    return _or_else(sought, Near(word, beginning=True), cost)


def or_reworded(sought: Sought) -> Sought:
    """Also as any word that means the same."""
    costs = dict.fromkeys(equivalents(sought.text), REWORDED)
    return _or_else(sought, Words(frozenset(costs)), costs.get) if costs else sought


def or_matching(sought: Sought, expression: str, cost: int) -> Sought:
    """Also as any word that a regular expression matches, unless that is empty."""
    if not expression:
        return sought
    # It takes longer to compile than to search, and most searches find nothing to weigh.
    fits = partial(re.fullmatch, expression)
    return _or_else(sought, Pattern(expression), lambda other: cost if fits(other) else None)


def or_kindred(sought: Sought) -> Sought:
    """Also as the noun of an adjective, or the adjective of a noun."""
    word = sought.text
    if not (_RUSSIAN_WORD.fullmatch(word) and (expression := kindred_pattern(word))):
        return sought

    def cost(other: str) -> int | None:
        if not re.fullmatch(expression, other) or is_adjective(other) == is_adjective(word):
            return None
        # "Томский" is nearer to "Томск" than to "том".
        shared = sum(other.startswith(word[: at + 1]) for at in range(len(word)))
        return REWORDED + ODD * (len(word) - shared)

    return _or_else(sought, Pattern(expression), cost)


def or_foreign(sought: Sought) -> Sought:
    """Also as a word in Latin letters that sounds so."""
    is_russian = _RUSSIAN_WORD.fullmatch(sought.text)
    return or_matching(sought, latin_pattern(sought.text) if is_russian else "", REWORDED)


def or_misheard(sought: Sought) -> Sought:
    """Also as any word that sounds the same, however many letters differ."""
    is_russian = _RUSSIAN_WORD.fullmatch(sought.text)
    return or_matching(sought, sound_pattern(sought.text) if is_russian else "", TYPO)


def or_mistyped(sought: Sought, typos: int = 1, *, beginning: bool = False) -> Sought:
    """Also with letters wrong, missing, added or swapped with their neighbours."""
    from rapidfuzz.distance import OSA  # most runs of the command never get this far

    word = sought.text
    lengths = range(len(word) - typos, len(word) + typos + 1) if beginning else ()

    def cost(other: str) -> int | None:
        if (distance := OSA.distance(word, other)) <= typos:
            return distance * TYPO + oddness(word, other) * ODD
        distance = min((OSA.distance(word, other[:n]) for n in lengths), default=distance)
        return distance * TYPO + 5 * ODD + BEGUN if distance <= typos else None

    return _or_else(sought, Near(word, typos, beginning), cost)


def transliterated(typed: Typed, word: str, *, beginning: bool = False) -> Sought:
    """As it is, or as the Russian words that it may stand for."""
    if not _LATIN_WORD.fullmatch(word):
        return whole(typed, word)
    if letters := cyrillic_initials(word):
        return _initial(word, typed.spellings(word), letters)
    expression = cyrillic_pattern(word) + ("[а-я]*" if beginning else "")
    return or_matching(literally(word), expression, BEGUN if beginning else SAME)

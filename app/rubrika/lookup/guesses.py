"""The tiers that suppose other words, the wrong layout, Latin letters, typos, wrong qualifiers."""

from collections.abc import Iterator
from itertools import chain, islice

from rubrika.authority.labels import SUBDIVISION_MARK
from rubrika.lookup.rewording import equivalents, reworded
from rubrika.lookup.sought import (
    is_letter,
    literally,
    or_begun,
    or_mistyped,
    or_reworded,
    transliterated,
    whole,
)
from rubrika.lookup.spelling import CYRILLIC_LETTER, LATIN_LETTER, Typed, in_other_layout
from rubrika.lookup.tiers import MOST_WORDS, Candidate, Tiers
from rubrika.lookup.transliteration import likeliest_cyrillic, plain_latin
from rubrika.store.forms import bare_name
from rubrika.store.word_query import AllOf, AnyOf, GivenInitials

_SHORTEST_MISTYPED = 4
"""Letters; nearly every shorter word is one typo away from dozens."""
_SHORTEST_TWICE_MISTYPED = 8
_LONGEST_WORD = 40
_MOST_NAMESAKES = 40


def _is_guessable(typed: Typed) -> bool:
    return 0 < len(typed.words) <= MOST_WORDS and max(map(len, typed.words)) <= _LONGEST_WORD


def by_other_words(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    meant = reworded(typed)
    if not _is_guessable(meant) or all(map(is_letter, meant.words)):
        return
    if meant is not typed:
        yield from tiers.whole_words(meant)
    if any(map(equivalents, meant.words)):
        sought = [or_reworded(whole(meant, word)) for word in meant.words]
        yield from tiers.matching(sought, "words")


def by_layout(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    for text in in_other_layout(typed.text):
        meant = Typed(text)
        for tier in (tiers.exact, tiers.named, tiers.beginning, tiers.words):
            for candidate in tier(meant):
                yield candidate._replace(match="layout")


def by_transliteration(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    if not LATIN_LETTER.search(typed.key):
        return
    latin = Typed(plain_latin(typed.text))
    if not _is_guessable(latin):
        return
    sought = [transliterated(latin, word) for word in latin.words]
    # A Roman numeral or an initial among Russian words is no transliteration.
    if not any(LATIN_LETTER.match(each.text) and not each.is_initial for each in sought):
        return
    yield from tiers.matching(sought, "translit")
    if len(last := latin.words[-1]) > 2:
        unfinished = transliterated(latin, last, beginning=True)
        yield from tiers.matching([*sought[:-1], unfinished], "translit")


def _may_be_mistyped(word: str, typed: Typed) -> bool:
    """Among other words, which narrow the choice, a word may be a letter shorter."""
    return len(word) >= _SHORTEST_MISTYPED - (len(typed.words) > 1) and not word.isdigit()


def by_one_typo(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """One wrong letter in any one word, or one space too many or too few."""
    if not _is_guessable(typed):
        return
    right = {word: whole(typed, word) for word in typed.words}
    wrong = {word: or_mistyped(right[word]) for word in right if _may_be_mistyped(word, typed)}
    choices = tuple(
        AllOf((*(right[other].condition for other in right if other != word), each.condition))
        for word, each in wrong.items()
    )
    either = [wrong.get(word, right[word]) for word in typed.words]
    yield from tiers.matching(either, "fuzzy", instead=AnyOf(choices))
    for words in _respaced(tiers, typed.words):
        yield from tiers.matching(list(map(literally, words)), "fuzzy")


def _respaced(tiers: Tiers, words: list[str]) -> Iterator[list[str]]:
    may_hold = tiers.snapshot.words.may_hold
    for index, word in enumerate(words):
        before, after = words[:index], words[index + 1 :]
        if after and may_hold(word + after[0]):
            yield [*before, word + after[0], *after[1:]]
        for cut in range(2, len(word) - 1):
            if may_hold(word[:cut]) and may_hold(word[cut:]):
                yield [*before, word[:cut], word[cut:], *after]


def by_many_typos(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """A typo in every word, two in a long one, and the last word perhaps unfinished."""
    if not (_is_guessable(typed) and any(len(word) > _SHORTEST_MISTYPED for word in typed.words)):
        return
    sought = []
    for position, word in enumerate(typed.words, start=1):
        each, is_last = whole(typed, word), position == len(typed.words)
        if len(word) >= _SHORTEST_TWICE_MISTYPED:
            each = or_mistyped(each, 2)
        elif _may_be_mistyped(word, typed):
            each = or_mistyped(each)
        if is_last:
            is_long = len(word) > _SHORTEST_MISTYPED and not word.isdigit()
            each = or_mistyped(each, beginning=True) if is_long else or_begun(each)
        sought.append(each)
    yield from tiers.matching(sought, "fuzzy")


def by_typo_in_short_word(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """A word too short for `by_one_typo` is taken only for the whole of a name: "Уфп" for Уфа."""
    if len(typed.key) == _SHORTEST_MISTYPED - 1 and typed.key.isalpha():
        found = tiers.matching([or_mistyped(literally(typed.key))], "fuzzy")
        yield from (each for each in found if each.whole)


def by_free_transliteration(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """Latin letters that follow no system, as "Kruschev": their likeliest reading, with typos."""
    if LATIN_LETTER.search(typed.key) and not CYRILLIC_LETTER.search(typed.key):
        words = Typed(plain_latin(typed.text)).words
        yield from by_many_typos(tiers, Typed(" ".join(map(likeliest_cyrillic, words))))


def without_qualifiers(typed: Typed, entity_type: str | None) -> Typed:
    """The text less its brackets, its category and any years at its end."""
    if SUBDIVISION_MARK in typed.text:
        return typed
    bare = Typed(bare_name(typed.text, entity_type))
    words = list(bare.words)
    while len(words) > 2 and len(words[-1]) > 2 and words[-1].isdigit():
        words.pop()
    return bare if words == bare.words else Typed(" ".join(words))


def by_bare_name(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """The same name with other qualifiers or none, those that share most of them first.

    A name that dozens bear, such as "Школа", says nothing.
    """
    bare = without_qualifiers(typed, tiers.scope.type)
    if not bare.words:
        return
    found = list(islice(chain(tiers.exact(bare), tiers.named(bare)), _MOST_NAMESAKES))
    if len(found) < _MOST_NAMESAKES:
        yield from _by_shared_words(found, typed)


def by_initials(tiers: Tiers, typed: Typed) -> Iterator[Candidate]:
    """Persons of the same surname whose names agree with the text's, where either has initials."""
    words = without_qualifiers(typed, "person").words
    if not (2 <= len(words) <= 4 and tiers.scope.type in (None, "person")) or is_letter(words[0]):
        return
    initials = GivenInitials("".join(word[0] for word in words[1:3]))
    found = [
        candidate
        for candidate in tiers.matching([literally(words[0])], "fuzzy", initials)
        if candidate.form.type == "person"
        and _names_agree(words, (candidate.form.name or candidate.form.key).split())
    ]
    yield from _by_shared_words(found, typed)


def _names_agree(ours: list[str], theirs: list[str]) -> bool:
    pairs = zip(ours, theirs, strict=False)
    return len(theirs) <= 4 and all(a in (b, b[0]) or b == a[0] for a, b in pairs)


def _by_shared_words(found: list[Candidate], typed: Typed) -> Iterator[Candidate]:
    words = set(typed.words)
    for each in sorted(found, key=lambda each: -len(words.intersection(each.form.key.split()))):
        yield Candidate(each.form, "fuzzy", True)

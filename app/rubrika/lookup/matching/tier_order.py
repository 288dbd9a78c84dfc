"""Puts the tiers in order, and says which of them a text still needs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Literal

from rubrika.lookup.matching import (
    guess_tiers,
    name_tiers,
    partial_tier,
    rewording_tiers,
    typo_tiers,
)
from rubrika.lookup.matching.found import Found, live_successors, records_of
from rubrika.lookup.matching.id_tiers import IdTiers
from rubrika.lookup.matching.literal_tiers import BATCHES, Candidate, Match, Tiers
from rubrika.lookup.words.typed_text import CYRILLIC_LETTER, LATIN_LETTER, Typed
from rubrika.store.derived.indexes import forms
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.snapshot import Snapshot

__all__ = ["Finder", "TooSlowError", "live_successors"]

Effort = Literal["full", "quick", "no-guesses", "as-written"]
"""`quick` raises `TooSlowError` where `full` would go on to a costly tier. `as-written` takes the
text as finished and rightly typed: no word is a beginning, a typo, or one too many."""

Tier = Callable[[Tiers, Typed], Iterable[Candidate]]

_CERTAIN: tuple[Tier, ...] = (rewording_tiers.by_other_words, rewording_tiers.by_several_forms)
_AS_WRITTEN: tuple[Tier, ...] = (
    *_CERTAIN,
    name_tiers.by_forenames,
    name_tiers.by_initials,
    guess_tiers.by_kindred_words,
    guess_tiers.by_foreign_sound,
    typo_tiers.by_spacing,
)
_CHEAP_FOR_ONE_WORD: tuple[Tier, ...] = (*_CERTAIN, name_tiers.by_forenames)
_LAST_RESORTS: tuple[Tier, ...] = (
    name_tiers.by_bare_name,
    name_tiers.by_initials,
    typo_tiers.by_typo_in_short_word,
    guess_tiers.by_foreign_sound,
    typo_tiers.by_many_typos,
    typo_tiers.by_typo_in_any_case,
    typo_tiers.by_typo_that_is_a_word,
    typo_tiers.by_free_transliteration,
    partial_tier.by_some_words,
)


class TooSlowError(Exception):
    """A quick search has given all that it can, and the costly tiers might give more."""


class Finder:
    """Finds records for one text. Each method is a lazy stream, best first, with repeats."""

    def __init__(
        self,
        snapshot: Snapshot,
        text: str,
        scope: Scope,
        effort: Effort = "full",
        batches: Sequence[int] = BATCHES,
    ) -> None:
        self._typed = Typed(text)
        self._tiers = Tiers(snapshot, scope, batches)
        self._ids = IdTiers(snapshot, scope, text)
        self._effort = effort
        self._matches: set[Match] = set()
        self._whole_matches: set[Match] = set()
        self._given: set[int] = set()

    def literal(self) -> Iterator[Found]:
        """Live records by their own forms, with the very match key of the text."""
        return self._records_of(
            each
            for each in self._tiers.exact(self._typed)
            if each.form.role <= forms.VARIANT and each.form.key == self._typed.keys[0]
        )

    def exact(self) -> Iterator[Found]:
        yield from self._records_of(self._tiers.exact(self._typed))
        yield from self._ids.whole()
        yield from self._ids.outside()

    def named(self) -> Iterator[Found]:
        yield from self._records_of(self._tiers.named(self._typed))
        yield from self._ids.short()

    def everything(self) -> Iterator[Found]:
        """A tier runs only as far as those before it leave doubt.

        That depends on the text and the store, never on the page, so pages join up.
        """
        self._matches, self._whole_matches, self._given = set(), set(), set()
        for stage in (self._literally, self._by_words, self._by_guessing):
            for each in stage():
                self._matches.add(each.match)
                self._given.add(each.record)
                if each.whole:
                    self._whole_matches.add(each.match)
                yield each

    def _literally(self) -> Iterator[Found]:
        tiers, typed = self._tiers, self._typed
        yield from self.exact()
        is_exact = bool(self._matches)
        yield from self._records_of(
            tiers.named(typed) if is_exact else name_tiers.by_name(tiers, typed)
        )
        yield from self._ids.short()
        yield from self._ids.classed()
        yield from self._records_of(tiers.direct_order(typed))
        if not is_exact:
            yield from self._records_of(name_tiers.by_inflected_name(tiers, typed))
        if self._effort != "as-written":
            yield from self._records_of(tiers.beginning(typed))
            yield from self._ids.beginning()

    def _by_words(self) -> Iterator[Found]:
        tiers, typed = self._tiers, self._typed
        if "exact" in self._matches:  # it has its answer, and need not wait for the dictionary
            typed = Typed(typed.text, dictionary=False)
        if self._effort == "no-guesses":  # no later tier needs to know how a record matches again
            tiers = Tiers(tiers.snapshot, tiers.scope, tiers.batches, self._given)
        elif 0 < len(self._given) <= BATCHES[0]:
            tiers = Tiers(tiers.snapshot, tiers.scope, tiers.batches, frozenset(self._given))
        by_words = tiers.whole_words(typed) if self._effort == "as-written" else tiers.words(typed)
        best = list(islice(by_words, 1))
        # A whole name in other words goes before a heading that merely has these: "в Томске" is the
        # city, and "Иван Бунин" is "Бунин, И. А." before he is "Бунин, Петр Иванович".
        if not (self._matches or any(each.whole for each in best)):
            for tier in (rewording_tiers.by_other_words, name_tiers.by_forenames):
                yield from _whole_names(self._costly(tier))
        yield from self._records_of(chain(best, by_words))
        if not self._matches:
            yield from self._costly(rewording_tiers.by_other_words)
        if not self._matches:
            yield from self._costly(rewording_tiers.by_several_forms)

    def _by_guessing(self) -> Iterator[Found]:
        matches, whole = self._matches, self._whole_matches
        is_cyrillic = bool(CYRILLIC_LETTER.search(self._typed.text))
        is_literal = bool(matches & {"exact", "prefix"})
        if not is_literal:
            yield from self._costly(name_tiers.by_forenames)
        if not (is_literal or whole):
            yield from self._costly(guess_tiers.by_kindred_words)
        if not (whole or "exact" in matches or (matches and is_cyrillic)):
            yield from self._costly(guess_tiers.by_layout)
        # Latin letters that match a form in another language may still be meant as Russian.
        is_latin = bool(LATIN_LETTER.search(self._typed.key))
        if is_latin and not ("layout" in whole or (is_literal and is_cyrillic)):
            yield from self._costly(guess_tiers.by_transliteration)
        if is_literal:
            # One read of the index, which a keystroke can afford.
            is_sure = "exact" in matches or whole - {"words"}
            if not is_sure and self._allows(typo_tiers.by_typo_in_name):
                yield from self._records_of(typo_tiers.by_typo_in_name(self._tiers, self._typed))
            return
        if not whole and len(self._typed.words) == 1:
            yield from _whole_names(self._costly(guess_tiers.by_foreign_sound))
        # A mistyped heading often has all its words, or their like, in some other one.
        if not whole - {"words"}:
            yield from self._costly(typo_tiers.by_one_typo)
            yield from self._costly(typo_tiers.by_spacing)
        for tier in _LAST_RESORTS:
            if not matches:
                yield from self._costly(tier)

    def _allows(self, tier: Tier) -> bool:
        if self._effort == "no-guesses":
            return tier in _CERTAIN
        return self._effort != "as-written" or tier in _AS_WRITTEN

    def _costly(self, tier: Tier) -> Iterator[Found]:
        is_one_word = len(self._typed.words) == 1
        # A word that has matched is being typed, and never comes to the last resorts.
        is_cheap = is_one_word and (self._matches or tier in _CHEAP_FOR_ONE_WORD)
        if self._effort == "quick" and not is_cheap:
            raise TooSlowError
        found = tier(self._tiers, self._typed) if self._allows(tier) else ()
        if is_one_word:
            return self._records_of(name_tiers.persons_first(self._tiers, found))
        records = self._records_of(rewording_tiers.joined_alike(self._typed, found))
        return (each for each in records if not (each.is_guess and self._effort == "no-guesses"))

    def _records_of(self, candidates: Iterable[Candidate]) -> Iterator[Found]:
        return records_of(self._tiers.snapshot, self._tiers.scope, candidates)


def _whole_names(found: Iterator[Found]) -> list[Found]:
    """The first batch, as far as its last whole name."""
    first = list(islice(found, BATCHES[0]))
    while first and not first[-1].whole:
        first.pop()
    return first

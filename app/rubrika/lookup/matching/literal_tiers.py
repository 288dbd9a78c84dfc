"""The tiers that take the text at its word: exact, bare name, beginning, words.

A tier is a lazy stream, so a page that the first tiers fill never pays for the rest. It reads its
index in batches of fixed sizes and sorts within each, so the order is the same whatever page is
asked for.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence, Set
from functools import partial
from typing import Any, Literal, NamedTuple, Protocol

from rubrika.authority.headings.filing import filing_key
from rubrika.authority.headings.labels import SUBDIVISION_MARK
from rubrika.lookup.matching.closeness import WHOLE_NAME, Judge
from rubrika.lookup.matching.query_word import Sought, literally, or_begun, whole
from rubrika.lookup.words.grammar import is_letter
from rubrika.lookup.words.typed_text import Typed
from rubrika.store.derived.indexes.forms import PART_BITS, FormRow
from rubrika.store.derived.indexes.heading_index import Scope
from rubrika.store.derived.indexes.word_query import (
    AllOf,
    AnyOf,
    Condition,
    GivenInitials,
    InScheme,
    Numbered,
    OfType,
    Without,
)
from rubrika.store.snapshot import Snapshot

Match = Literal["exact", "prefix", "words", "fuzzy", "layout", "translit"]

MOST_WORDS = 32
"""A longer text is looked for as a whole heading or a beginning, not word by word."""

GUESSES: frozenset[Match] = frozenset(("fuzzy", "layout", "translit"))

BATCHES = (40, 200, 1000, 2000)
_MOST_USED = 10
_LONGEST_WORD = 40


class _Order(Protocol):
    """A sort key, from a form and the number of times that the catalogue uses its record."""

    def __call__(self, form: FormRow, uses: int = 0) -> tuple[Any, ...]: ...


class Candidate(NamedTuple):
    form: FormRow
    match: Match
    whole: bool
    """The text accounts for the form's whole name, not just a part of it."""
    unmatched: tuple[str, ...] = ()
    """The words of the text that the form does not account for."""


def is_guessable(typed: Typed) -> bool:
    return 0 < len(typed.words) <= MOST_WORDS and max(map(len, typed.words)) <= _LONGEST_WORD


class Tiers:
    """`batches` are the sizes in which a tier reads its index: they bound its work and reach.

    The tiers that look for words need not read the forms of the records already `given`. The index
    leaves out a few; of many, which may grow meanwhile, it is their forms that are passed over.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        scope: Scope,
        batches: Sequence[int] = BATCHES,
        given: Set[int] = frozenset(),
    ) -> None:
        self.snapshot = snapshot
        self.scope = scope
        self.batches = batches
        self._given = given

    def exact(self, typed: Typed) -> Iterator[Candidate]:
        def order(form: FormRow, uses: int = 0) -> tuple[Any, ...]:
            return form.role, form.text.casefold() != typed.text.casefold(), -uses, form.id

        for key in filter(self._may_be_key, typed.keys):
            for form in self._read(self.snapshot.headings.with_key, key, order):
                yield Candidate(form, "exact", True)

    def named(self, typed: Typed) -> Iterator[Candidate]:
        """The forms that are the text with a category or qualifiers added; the plainest first."""
        for key in typed.keys:
            for form in self._read(self.snapshot.headings.with_name, key, _plainest):
                yield Candidate(form, "prefix", True)

    def called(self, names: Collection[str]) -> list[FormRow]:
        """The first forms that are any of these keys, with or without qualifiers."""
        keys, most = list(filter(self._may_be_key, names)), self.batches[0]
        forms = self.snapshot.headings.with_any(keys, list(names), self.scope, most)
        return self._sorted(forms, _plainest)

    def persons(self, key: str) -> list[FormRow]:
        """The first persons whose names begin with these whole words, the much used among them."""
        if self.scope.type not in (None, "person"):
            return []
        headings, scope = self.snapshot.headings, Scope("person", self.scope.scheme)
        forms = (
            *self.snapshot.usage.most_used(key, scope, _MOST_USED),
            *headings.with_key(key, scope, self.batches[0]),
            *headings.beginning(f"{key} ", scope, self.batches[0]),
        )
        return self._sorted(list(dict.fromkeys(forms)), _as_filed)

    def direct_order(self, typed: Typed) -> Iterator[Candidate]:
        """Persons named surname last: "Александр Иванов" is not "Александр Иванович" cut short."""
        words = typed.words
        if not (2 <= len(words) <= 3 and all(len(word) > 1 and word.isalpha() for word in words)):
            return
        for form in self.persons(" ".join((words[-1], *words[:-1]))):
            yield Candidate(form, "words", SUBDIVISION_MARK not in form.text)

    def beginning(self, typed: Typed) -> Iterator[Candidate]:
        for key in filter(None, typed.keys):
            # The best-known of a thousand namesakes may lie beyond the first batch.
            for form in self.snapshot.usage.most_used(key, self.scope, _MOST_USED):
                if SUBDIVISION_MARK not in form.text:
                    yield Candidate(form, "prefix", False)
            # A respelled word is a finished one: "Петр 1" does not begin "Петр II".
            finished = bool(typed.words) and key.rpartition(" ")[2] != typed.words[-1]
            start = f"{key} " if finished else key
            for form in self._read(self.snapshot.headings.beginning, start, _as_filed):
                yield Candidate(form, "prefix", False)

    def words(self, typed: Typed) -> Iterator[Candidate]:
        """Whole words in any order and case, then the beginnings of words."""
        yield from self.whole_words(typed)
        if 0 < len(typed.words) <= MOST_WORDS and any(len(word) > 1 for word in typed.words):
            # Its other cases have been tried, and matter again only beside another word.
            declined = len(typed.words) > 1
            sought = [or_begun(whole(typed, word, declined=declined)) for word in typed.words]
            yield from self.matching(sought, "words")

    def whole_words(self, typed: Typed) -> Iterator[Candidate]:
        if not 0 < len(typed.words) <= MOST_WORDS:
            return
        if all(map(is_letter, typed.words)):  # as initials they would match half the store
            yield from self.matching(list(map(literally, typed.words)), "words")
            return
        sought = [whole(typed, word) for word in typed.words]
        if letters := list(filter(is_letter, typed.words))[:2]:
            # Of thousands who share a surname, first those whose initials stand in this order.
            pairs = [""]
            for letter in letters:
                pairs = [pair + each for pair in pairs for each in typed.spellings(letter)]
            given = AnyOf(tuple(map(GivenInitials, pairs)))
            # "Петров" is also a case of "Петр", and the many of that name would fill a batch.
            as_typed = [whole(typed, word, declined=False) for word in typed.words]
            yield from self.matching(as_typed, "words", given)
            yield from self.matching(sought, "words", given)
        yield from self.matching(sought, "words")

    def matching(
        self,
        sought: Sequence[Sought],
        match: Match,
        *narrowing: Condition,
        instead: Condition | None = None,
    ) -> Iterator[Candidate]:
        """The forms that have a word of their own for each sought word, the closest first.

        The index is asked for all the sought words, or for a stricter condition `instead`.
        """
        parts = [*narrowing, *([instead] if instead else (each.condition for each in sought))]
        parts += self.in_scope()
        given = self._given
        left_out = Numbered(frozenset(given if len(given) <= BATCHES[0] else ()))
        condition = Without(AllOf(tuple(dict.fromkeys(parts))), left_out)
        batches = self._batched(partial(self.snapshot.words.forms, condition))
        for depth, form_ids in enumerate(batches):
            judge = Judge(sought)
            unseen = [each for each in form_ids if each >> PART_BITS not in given]
            forms = self.snapshot.headings.numbered(unseen)
            uses = self.snapshot.usage.times(form.record for form in forms)
            judged = [
                (closeness, form)
                for form in forms
                if (closeness := judge.closeness(form, uses.get(form.record, 0) if uses else 0))
            ]
            # The index cannot see that a word is wanted twice.
            if depth > 0 and not judged and len(unseen) == len(form_ids):
                return
            for closeness, form in sorted(judged):
                yield Candidate(form, match, closeness.coverage == WHOLE_NAME)

    def in_scope(self) -> Iterator[Condition]:
        if self.scope.type:
            yield OfType(self.scope.type)
        if self.scope.scheme:
            yield InScheme(self.scope.scheme)

    def _may_be_key(self, key: str) -> bool:
        """Most of what is typed is no word yet, and the word index tells that far sooner."""
        return not key.isalnum() or self.snapshot.words.may_hold(key)

    def _read(
        self, fetch: Callable[[str, Scope, int, int], list[FormRow]], key: str, order: _Order
    ) -> Iterable[FormRow]:
        for forms in self._batched(partial(fetch, key, self.scope)):
            yield from self._sorted(forms, order)

    def _sorted(self, forms: list[FormRow], order: _Order) -> list[FormRow]:
        if len(forms) < 2:
            return forms
        uses = self.snapshot.usage.times(form.record for form in forms)
        forms.sort(key=(lambda form: order(form, uses.get(form.record, 0))) if uses else order)
        return forms

    def _batched(self, fetch: Callable[[int, int], list[Any]]) -> Iterator[list[Any]]:
        offset = 0
        for size in self.batches:
            if batch := fetch(size, offset):
                yield batch
            if len(batch) < size:
                return
            offset += size


def _plainest(form: FormRow, uses: int = 0) -> tuple[Any, ...]:
    return form.role, -uses, form.key.count(" "), _filing(form), form.id


def _as_filed(form: FormRow, uses: int = 0) -> tuple[Any, ...]:
    return form.role, SUBDIVISION_MARK in form.text, -uses, _filing(form), form.id


def _filing(form: FormRow) -> bytes:
    return form.filing or filing_key(form.text)

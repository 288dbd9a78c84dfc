"""Tens of thousands of words built from `words.toml`, drawn as unevenly as real ones occur."""

import tomllib
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path
from random import Random
from typing import TypeVar

from benchmarks.generator.morphology import Adjective, Noun, adjective, joined, noun

T = TypeVar("T")


def zipf(rng: Random, ranked: Iterable[T], flatness: float = 4) -> Callable[[], T]:
    """A draw in which an item's chance falls as 1 / (rank + flatness)."""
    items = list(ranked)
    base = (len(items) + flatness) / flatness
    random, last = rng.random, len(items) - 1
    return lambda: items[min(int(flatness * (base ** random() - 1)), last)]


def _lists() -> dict[str, list[str]]:
    """Every list of `words.toml`, by `section.name`."""
    sections = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return {
        f"{section}.{name}": [item.replace("_", " ") for item in text.split()]
        for section, lists in sections.items()
        for name, text in lists.items()
    }


class Vocabulary:
    """Draws of every kind of word. Real words are the commonest, built ones the long tail."""

    def __init__(self, rng: Random) -> None:
        self._rng = rng
        self._lists = lists = _lists()
        self._draws = {name: zipf(rng, items) for name, items in lists.items()}

        surnames = [
            *lists["persons.surnames"],
            *self._names("names.roots", "names.surname_suffixes"),
            *self._names("names.surname_starts", "names.roots", "names.compound_suffixes"),
        ]
        self.surname = zipf(rng, dict.fromkeys(surnames), 12)
        self.foreign_surname = zipf(
            rng, self._names("persons.foreign_starts", "persons.foreign_ends"), 40
        )
        self.town = self._place_names("names.town_suffixes")
        self.river = self._place_names("names.river_suffixes")
        self.place_stem = self._place_names("names.adjective_suffixes")

        nouns = [noun(entry) for entry in lists["topics.nouns"] + lists["topics.plurals"]]
        compounds = [
            Noun(prefix + word.nominative, prefix + word.genitive, word.gender)
            for prefix, word in product(lists["topics.prefixes"], nouns)
        ]
        rng.shuffle(compounds)
        self.noun = self._with_tail(nouns, compounds, 0.3)
        self.adjective = self._with_tail(
            map(adjective, lists["topics.adjectives"]),
            map(adjective, self._joined("topics.prefixes", "topics.adjectives")),
            0.12,
        )

        self.body_kind = self._nouns("bodies.kinds")
        self.meeting_kind = self._nouns("bodies.meetings")
        self.body_attribute = self._adjectives("bodies.attributes")
        self.meeting_scope = self._adjectives("bodies.scopes")
        self.city_adjective = self._adjectives("places.city_adjectives")

    def word(self, name: str) -> str:
        """An item of one list of `words.toml`, such as `persons.men`."""
        return self._draws[name]()

    def genitive_phrase(self) -> str:
        """`физики` or `прикладной физики`."""
        head = self.noun()
        if self._rng.random() < 0.5:
            return head.genitive
        return f"{self.adjective().genitive[head.gender]} {head.genitive}"

    def _with_tail(self, real: Iterable[T], built: Iterable[T], share: float) -> Callable[[], T]:
        common, rare, random = zipf(self._rng, real), zipf(self._rng, built, 300), self._rng.random
        return lambda: rare() if random() < share else common()

    def _joined(self, *names: str) -> list[str]:
        words = [joined(parts) for parts in product(*(self._lists[name] for name in names))]
        self._rng.shuffle(words)
        return words

    def _names(self, *names: str) -> list[str]:
        return [word.capitalize() for word in self._joined(*names)]

    def _place_names(self, suffixes: str) -> Callable[[], str]:
        simple = self._names("names.roots", suffixes)
        compound = self._names("names.place_starts", "names.roots", suffixes)
        return zipf(self._rng, simple + compound, 100)

    def _nouns(self, name: str) -> Callable[[], Noun]:
        return zipf(self._rng, map(noun, self._lists[name]))

    def _adjectives(self, name: str) -> Callable[[], Adjective]:
        return zipf(self._rng, map(adjective, self._lists[name]))

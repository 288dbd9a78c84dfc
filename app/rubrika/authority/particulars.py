"""Tells records with one heading apart by what else they say."""

import re
from collections import defaultdict
from collections.abc import Sequence

from rubrika.authority.identity import accepted_heading
from rubrika.marc.record import Record

_WORD = re.compile(r"\w+")
_REWORDED = 0.6
"""Two fields that share this part of their words are one field, corrected."""

Traits = dict[str, list[frozenset[str]]]
"""By tag, the words of each field that could tell namesakes apart."""


def numbered(made: str, number: int) -> str:
    """The id of the first, second or a later record whose heading gives the id `made`."""
    return made if number == 1 else f"{made}-{number}"


def may_be_same(one: Record, other: Record) -> bool:
    return not _contradict(_traits(one), _traits(other))


def paired(incoming: Sequence[Record], known: dict[str, Record]) -> dict[int, str]:
    """By its place, the id of the known record that an incoming one is; the likest go first."""
    ids, traits = list(known), list(map(_traits, known.values()))
    ranked = sorted(
        (-_likeness(new, old), index, place)
        for index, new in enumerate(map(_traits, incoming))
        for place, old in enumerate(traits)
        if not _contradict(new, old)
    )
    pairs: dict[int, str] = {}
    taken = set()
    for _, index, place in ranked:
        if index not in pairs and place not in taken:
            pairs[index] = ids[place]
            taken.add(place)
    return pairs


def _traits(record: Record) -> Traits:
    heading = accepted_heading(record)
    traits: Traits = defaultdict(list)
    for each in record.fields:
        if each.tag not in ("001", "005", "100", "152", "801", "835") and each.tag[0] != "2":
            text = " ".join([each.value, *(value for code, value in each.subfields if code != "5")])
            # A topic's variants come and go; a name's say who is meant.
            is_loose = each.tag[0] == "4" and heading and heading.type in ("topic", "form")
            traits["loose" if is_loose else each.tag].append(frozenset(_WORD.findall(text.lower())))
    return traits


def _likeness(one: Traits, other: Traits) -> float:
    a, b = ({(tag, w) for tag, each in t.items() for w in set().union(*each)} for t in (one, other))
    return len(a & b) / len(a | b) if a or b else 1


def _contradict(one: Traits, other: Traits) -> bool:
    """Whether they say different things in some tag, and the same thing in none that matters."""
    agreement = {
        tag: any(_is_reworded(a, b) for a in one[tag] for b in other[tag])
        for tag in one.keys() & other.keys()
    }
    # Namesakes often share a source, a sex or a country.
    if any(agrees for tag, agrees in agreement.items() if tag[0] not in "189"):
        return False
    return any(not agrees for tag, agrees in agreement.items() if tag[0] not in "9l")


def _is_reworded(a: frozenset[str], b: frozenset[str]) -> bool:
    return a <= b or b <= a or len(a & b) > len(a | b) * _REWORDED

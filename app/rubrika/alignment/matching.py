"""Writes the matches that an editor has accepted into the records, as one change."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from rubrika.alignment.proposals import Choice, seal_of
from rubrika.authority.matches import (
    identifier_in,
    is_web_address,
    loaded_match_field,
    outside_identifiers,
    outside_match_field,
)
from rubrika.authority.meaning import Authority
from rubrika.editing.edits import Edits
from rubrika.editing.marc_edits import with_fields
from rubrika.editing.revisions import View, fits_export, require_own
from rubrika.errors import ConflictError, InputError
from rubrika.language import Language, Text
from rubrika.marc.record import Field
from rubrika.store.ledger.versions import StoredRecord
from rubrika.store.store import Store

ACTION = "align"

_REFUSED = Text("{name} ({record}): {why}", "{name} ({record}): {why}")
_GONE = Text("записи {path} нет, или она исключена", "the record {path} is deleted or not there")
_RENAMED = Text(
    "запись {path} не та, что была при сопоставлении: теперь её заголовок — «{label}»",
    'the record {path} is not as it was when it was compared: its heading is now "{label}"',
)
_SEVERAL = Text(
    "принято несколько соответствий в одном словаре; оставьте одно",
    "several matches in one vocabulary are accepted; leave one",
)
_HAS_ANOTHER = Text(
    "в этом словаре у записи уже есть другое соответствие: {match}",
    "the record already has another match in that vocabulary: {match}",
)
_UNREACHABLE = Text(
    "поле 7xx не привело бы именно к записи {path}", "a 7xx would not lead to just {path}"
)
_UNWRITABLE = Text(
    "адрес нельзя записать в кодировке схемы", "the scheme's encoding cannot hold the address"
)


@dataclass
class Matched:
    written: list[Choice] = field(default_factory=list)
    already: int = 0
    """Matches that the records had."""
    refused: list[Text] = field(default_factory=list)
    change: int | None = None

    def as_json(self, language: Language) -> dict[str, Any]:
        return {
            "written": [{"record": each.record, "match": each.match} for each in self.written],
            "already": self.already,
            "refused": [each.say(language) for each in self.refused],
            "change": self.change,
        }


def write_matches(
    store: Store, choices: Iterable[Choice], *, dry_run: bool = False, author: str = ""
) -> Matched:
    """A match that is refused is named, and stops no other."""
    choices = list({(each.record, each.match): each for each in choices}.values())
    if dry_run or not choices:
        with store.snapshot() as snapshot:
            return _added(Edits(snapshot), choices)
    with store.change(make=False) as change:
        edits = Edits(change)
        matched = _added(edits, choices)
        if edits.write(change):
            names = sorted({_vocabulary_of(each.match) for each in matched.written})
            matched.change = change.commit(ACTION, ", ".join(names), author)
        return matched


def is_written(view: View, record: str, match: str) -> bool:
    stored = view.records.at(record)
    return stored is not None and _canonical(match) in _matches(Edits(view), stored)


def _added(edits: Edits, choices: list[Choice]) -> Matched:
    matched = Matched()
    rivals: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    for each in choices:
        rivals[each.record, _vocabulary_of(each.match)].add(_canonical(each.match))
    for each in choices:
        try:
            if len(rivals[each.record, _vocabulary_of(each.match)]) > 1:
                raise ConflictError(_SEVERAL)
            if _add(edits, each):
                matched.written.append(each)
            else:
                matched.already += 1
        except (ConflictError, InputError) as error:
            why = error.text
            matched.refused.append(_REFUSED.format(name=each.name, record=each.record, why=why))
    return matched


def _add(edits: Edits, choice: Choice) -> bool:
    own_seal, _, match_seal = choice.seal.partition("-")
    stored, _ = _as_seen(edits, choice.record, own_seal)
    require_own(edits.scheme(stored.scheme))
    held, vocabulary = _matches(edits, stored), _vocabulary_of(choice.match)
    if _canonical(choice.match) in held:
        return False
    if other := next((each for each in held if _vocabulary_of(each) == vocabulary), None):
        raise ConflictError(_HAS_ANOTHER.format(match=other))
    if ":" in choice.match:
        added = [outside_match_field(choice.match)]
        if not fits_export(edits.view, stored, choice.match):
            raise InputError(_UNWRITABLE)
    else:
        target, authority = _as_seen(edits, choice.match, match_seal)
        added = [_loaded_field(edits, stored, target, authority)]
        added += _own_address(edits, stored, authority, held)
    edits.save(stored, with_fields(edits.record(stored), added))
    return True


def _as_seen(edits: Edits, path: str, seal: str) -> tuple[StoredRecord, Authority]:
    stored = edits.view.records.at(path)
    authority = edits.view.reading.authority(stored) if stored else None
    if not (stored and authority and authority.standing == "live" and authority.heading):
        raise ConflictError(_GONE.format(path=path))
    if seal_of(path, authority.heading.label) != seal:
        raise ConflictError(_RENAMED.format(path=path, label=authority.heading.label))
    return stored, authority


def _loaded_field(
    edits: Edits, stored: StoredRecord, target: StoredRecord, authority: Authority
) -> Field:
    added = loaded_match_field(authority, target.id, target.scheme)
    if not fits_export(edits.view, stored, "".join(value for _, value in added.subfields)):
        # Their heading must not be what stops our export, and the id is link enough.
        added = added._replace(subfields=tuple(s for s in added.subfields if s[0] in "23"))
    if edits.destination(added, stored)[1] != target.path:
        raise ConflictError(_UNREACHABLE.format(path=target.path))
    return added


def _own_address(
    edits: Edits, stored: StoredRecord, target: Authority, held: list[str]
) -> list[Field]:
    """The id of a loaded copy means nothing to another library; the address in its 033 does."""
    own = target.record.first("033")
    uri = own.first("a").strip() if own else ""
    is_new = is_web_address(uri) and _vocabulary_of(uri) not in map(_vocabulary_of, held)
    return [outside_match_field(uri)] if is_new and fits_export(edits.view, stored, uri) else []


def _matches(edits: Edits, stored: StoredRecord) -> list[str]:
    record = edits.record(stored)
    links = (each for each in record.fields if each.tag[0] == "7" and each.first("3").strip())
    loaded = (edits.destination(each, stored)[1] for each in links)
    paths = [each for each in loaded if isinstance(each, str)]
    return paths + [each.uri for each in outside_identifiers(record)]


def _canonical(match: str) -> str:
    found = identifier_in(match)
    return found.uri if found else match


def _vocabulary_of(match: str) -> str:
    """One site may publish several vocabularies, each in a folder of its own."""
    found = identifier_in(match)
    return found.vocabulary if found and found.system else match.rstrip("/").rpartition("/")[0]

"""One run: a scheme's records, a batch at a time, against another vocabulary."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Protocol

from rubrika.alignment.entity import Entity
from rubrika.alignment.loaded import Entities, LoadedVocabulary
from rubrika.alignment.proposals import CONFIDENCE_NAMES, Alignment, Proposal
from rubrika.alignment.weighing import Weighed, contested, proposed
from rubrika.authority.headings.filing import filing_key
from rubrika.authority.headings.heading import TYPE_NAMES
from rubrika.editing.revisions import require_own
from rubrika.errors import InputError, RubrikaError
from rubrika.language import Text
from rubrika.progress import Progress, silent
from rubrika.settings import Settings
from rubrika.store.ledger.records import Records
from rubrika.store.ledger.versions import StoredRecord
from rubrika.store.store import Store

_COMPARING = Text("Поиск соответствий", "Looking for matches")
_INTERRUPTED = Text("Прервано.", "Interrupted.")
_ONE_TARGET = Text(
    "Укажите что-то одно: загруженную схему (--to) или адрес службы (--service).",
    "Name either a loaded scheme (--to) or the address of a service (--service).",
)
_WHICH_SCHEME = Text(
    "Укажите, для какой схемы искать соответствия (--scheme). Есть: {known}.",
    "Name the scheme to find matches for (--scheme). Known: {known}.",
)
_ITSELF = Text(
    "Схему нельзя сопоставить с ней самой. Дублеты находит rubrika check.",
    "A scheme cannot be aligned with itself. Duplicates are found with rubrika check.",
)
_NO_TYPE = Text("Нет типа «{name}». Есть: {known}.", 'There is no type "{name}". Known: {known}.')


@dataclass(frozen=True)
class AlignOptions:
    scheme: str | None = None
    """May be left out if the store has one scheme of its own besides `to`."""
    to: str | None = None
    service: str | None = None
    type: str | None = None
    after: str | None = None
    """Only the records that came into the store after this one."""
    limit: int | None = None
    """The most records to compare."""


class Vocabulary(Protocol):
    name: str
    batch_size: int

    @property
    def notices(self) -> Sequence[Text]: ...

    def matches_of(self, stored: StoredRecord, entity: Entity) -> list[str]:
        """The addresses of the matches that a record already has here."""

    def candidates(self, batch: Sequence[Entity]) -> list[list[Entity]]:
        """For each entity of the batch, in its order."""


def align(
    store: Store, settings: Settings, options: AlignOptions, progress: Progress = silent
) -> Alignment:
    """Writes nothing. Once it has begun, a service's failure or Ctrl+C only ends it early."""
    if bool(options.to) == bool(options.service):
        raise InputError(_ONE_TARGET)
    if options.type and options.type not in TYPE_NAMES:
        raise InputError(_NO_TYPE.format(name=options.type, known=", ".join(TYPE_NAMES)))
    with store.snapshot() as snapshot:
        scheme = _own_scheme(snapshot.records, options)
        after = snapshot.records.find(options.after, scheme).number if options.after else 0
        entities = Entities(snapshot)
        vocabulary: Vocabulary
        if options.service:
            from rubrika.alignment.service.vocabulary import ServiceVocabulary  # brings in ssl

            vocabulary = ServiceVocabulary(options.service, settings, snapshot.uris)
        else:
            vocabulary = LoadedVocabulary(entities, options.to or "", progress)
        return _Run(entities, vocabulary, scheme, options).through(after, progress)


def _own_scheme(records: Records, options: AlignOptions) -> str:
    own = [name for name, each in records.schemes().items() if not each.borrowed]
    others = [name for name in own if name != options.to and records.latest(name, 1)]
    if not options.scheme and len(others) != 1:
        raise InputError(_WHICH_SCHEME.format(known=", ".join(others) or "—"))
    scheme = records.scheme(options.scheme or others[0])
    if scheme.name == options.to:
        raise InputError(_ITSELF)
    require_own(scheme)
    return scheme.name


class _Run:
    def __init__(
        self, entities: Entities, vocabulary: Vocabulary, scheme: str, options: AlignOptions
    ) -> None:
        self._entities = entities
        self._vocabulary = vocabulary
        self._options = options
        self._result = Alignment(scheme, vocabulary.name)
        self._found: list[Weighed] = []
        self._holders: dict[str, str] = {}

    def through(self, after: int, progress: Progress) -> Alignment:
        result, last = self._result, self._options.after or ""
        total = len(self._entities.snapshot.records.present_paths(result.scheme))
        known_total = None if self._options.type or after else total
        waiting = self._unmatched(after)
        wanted = islice(waiting, self._options.limit)
        try:
            while batch := list(islice(wanted, self._vocabulary.batch_size)):
                done = result.compared + (0 if self._options.limit else result.matched_before)
                progress(_COMPARING, done, self._options.limit or known_total)
                self._found += self._weighed(batch)
                result.compared += len(batch)
                last = batch[-1].address
            result.go_on_after = last if next(waiting, None) else None
        except (RubrikaError, KeyboardInterrupt) as error:
            result.failure, result.go_on_after = getattr(error, "text", _INTERRUPTED), last
        result.notices += self._vocabulary.notices
        result.proposals = _in_order([each.proposal for each in self._contested()])
        return result

    def _unmatched(self, after: int) -> Iterator[Entity]:
        for stored in self._entities.snapshot.records.all(self._result.scheme):
            entity = self._entities.of(stored)
            if not entity:
                continue
            matches = self._vocabulary.matches_of(stored, entity)
            self._holders.update(dict.fromkeys(matches, entity.label))
            if stored.number <= after or self._options.type not in (None, entity.type or "topic"):
                continue
            if matches:
                self._result.matched_before += 1
            else:
                yield entity

    def _weighed(self, batch: list[Entity]) -> list[Weighed]:
        found = []
        for own, candidates in zip(batch, self._vocabulary.candidates(batch), strict=True):
            if candidates:
                self._entities.add_neighbours(own)
                found += proposed(own, candidates)
        return found

    def _contested(self) -> Iterator[Weighed]:
        claims: defaultdict[str, list[Weighed]] = defaultdict(list)
        for each in self._found:
            claims[each.proposal.match].append(each)
        for match, rivals in claims.items():
            yield from contested(rivals, self._holders.get(match))


def _in_order(proposals: list[Proposal]) -> list[Proposal]:
    ranks = list(CONFIDENCE_NAMES)
    return sorted(
        proposals,
        key=lambda each: (ranks.index(each.confidence), filing_key(each.label), each.record),
    )

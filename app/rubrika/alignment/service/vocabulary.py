"""A reconciliation service as the vocabulary to match with.

The service only finds candidates. Its scores are on no common scale, so they are weighed here.
"""

import re
from collections.abc import Sequence
from typing import Any

from rubrika.alignment.entity import Entity, Name, bare, core, dates_in, dates_of
from rubrika.alignment.service.connection import Connection, ServiceError
from rubrika.alignment.service.protocol import Hit, Query, Service
from rubrika.alignment.weighing import may_match
from rubrika.authority.matches import identifier_in
from rubrika.errors import InputError
from rubrika.language import Text
from rubrika.resources import mapping
from rubrika.settings import Settings
from rubrika.skos.uris import Uris
from rubrika.store.ledger.versions import StoredRecord

_FIRST_PAGE, _WHOLE_LIST = 5, 50
_MOST_OTHER_NAMES = 3
_MOST_NAMED = 10
_YEAR = re.compile(r"[+-]?[0-9]{1,4}(?![0-9])")
_FACTS = ("starts", "ends", "headings", "variants", "neighbours", "identifiers")

_OUR_OWN = Text(
    "У службы тот же базовый адрес, что у этого хранилища ({base}): соответствия вели бы к нашим "
    "же записям. Дайте одному из них свой адрес: rubrika rebuild --base-uri.",
    "The service has the same base URI as this store ({base}), so the matches would lead to our "
    "own records. Give one of them its own: rubrika rebuild --base-uri.",
)
_UNANSWERED = Text(
    "Служба не ответила на запросы ({count}): {names}.",
    "The service did not answer some queries ({count}): {names}.",
)
_NO_DETAILS = Text(
    "Даты и связи кандидатов получить не удалось. {why}",
    "The candidates' dates and links could not be had. {why}",
)


class ServiceVocabulary:
    """Only names are sent: a heading, and if that finds nothing, a few of its other forms."""

    def __init__(self, address: str, settings: Settings, own: Uris) -> None:
        self._service = service = Service(Connection(address, settings), settings.align_batch)
        if service.space == own.of(""):
            raise InputError(_OUR_OWN.format(base=own.base))
        self.name, self.batch_size = service.name, service.batch_size
        self._profile = _profile_of(service)
        self._types: dict[str, str] = self._profile.get("types", {})
        facts = _FACTS if service.can_extend else ()
        self._properties = [each for fact in facts for each in self._profile.get(fact, ())]
        self._unanswered: list[str] = []
        self._notices: list[Text] = []

    @property
    def notices(self) -> list[Text]:
        names = "; ".join(self._unanswered[:_MOST_NAMED])
        unanswered = _UNANSWERED.format(count=len(self._unanswered), names=names)
        return self._notices + ([unanswered] if names else [])

    def matches_of(self, stored: StoredRecord, entity: Entity) -> list[str]:
        return [each.uri for each in entity.identifiers if self._service.has(each)]

    def candidates(self, batch: Sequence[Entity]) -> list[list[Entity]]:
        found: list[dict[str, Hit]] = [{} for _ in batch]
        self._seek([(n, own.label) for n, own in enumerate(batch)], batch, found)
        others = [
            (n, name.text)
            for n, own in enumerate(batch)
            if not any(self._fits(own, hit) for hit in found[n].values())
            for name in own.names[1 : 1 + _MOST_OTHER_NAMES]
        ]
        self._seek(others, batch, found)
        details = self._details([hit.id for hits in found for hit in hits.values()])
        return [
            [self._entity(own, hit, details.get(hit.id, {})) for hit in hits.values()]
            for own, hits in zip(batch, found, strict=True)
        ]

    def _seek(
        self,
        names: list[tuple[int, str]],
        batch: Sequence[Entity],
        found: list[dict[str, Hit]],
        limit: int = _FIRST_PAGE,
    ) -> None:
        """The protocol has no next page: a list that ends in a namesake is asked for again."""
        queries = [
            Query(bare(text, batch[n].type), self._types.get(batch[n].type, ""), limit)
            for n, text in names
        ]
        cut_short = []
        for (n, text), hits in zip(names, self._service.reconcile(queries), strict=True):
            if hits is None:
                self._unanswered.append(text)
                continue
            found[n].update((hit.uri, hit) for hit in hits)
            if len(hits) == limit == _FIRST_PAGE and self._fits(batch[n], hits[-1]):
                cut_short.append((n, text))
        if cut_short:
            self._seek(cut_short, batch, found, _WHOLE_LIST)

    def _fits(self, own: Entity, hit: Hit) -> bool:
        return may_match(own, self._entity(own, hit, {}))

    def _details(self, ids: list[str]) -> dict[str, dict[str, list[str]]]:
        if not self._properties:
            return {}
        try:
            return self._service.extend(list(dict.fromkeys(ids)), self._properties)
        except ServiceError as error:
            if error.pause is not None:
                raise
            self._properties = []
            self._notices.append(_NO_DETAILS.format(why=error.text))
            return {}

    def _entity(self, own: Entity, hit: Hit, details: dict[str, list[str]]) -> Entity:
        facts = {
            fact: [value for each in self._profile.get(fact, ()) for value in details.get(each, ())]
            for fact in _FACTS
        }
        entity_type = next(
            (ours for ours, theirs in self._types.items() if theirs in hit.types), ""
        )
        names = [Name(text, True) for text in (hit.name, *facts["headings"])]
        names += [Name(text, False) for text in facts["variants"]]
        stated = dates_of(_years(facts["starts"]), _years(facts["ends"]))
        dates = (stated, dates_in(hit.name), dates_in(hit.description))
        return Entity(
            hit.uri,
            entity_type,
            list(dict.fromkeys(names)),
            next((each for each in dates if each.text), stated),
            hit.description,
            list(filter(None, map(identifier_in, (hit.uri, *facts["identifiers"])))),
            {
                core(text, kind): text
                for text in facts["neighbours"]
                for kind in (own.type, "place")
            },
        )


def _profile_of(service: Service) -> dict[str, Any]:
    for profile in mapping("alignment").values():
        if service.space == profile.get("space") or (
            service.name.partition(":")[0] == profile.get("name")
        ):
            return dict(profile)
    return {}


def _years(values: list[str]) -> list[int]:
    return [int(found[0]) for value in values if (found := _YEAR.match(value))]

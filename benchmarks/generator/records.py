"""A finished draft as a record: leader, mandatory fields, a source and private notes."""

from datetime import date
from operator import itemgetter

from benchmarks.generator.drafts import Draft, Workbench, plain
from rubrika.marc.record import Field, Record

_ENTITY_TYPES = {
    "200": "a", "210": "b", "215": "c", "216": "d", "219": "c", "220": "e", "223": " ", "230": "f",
    "235": "g", "240": "h", "245": "i", "250": "j", "260": "k", "280": "l",
}  # fmt: skip
_DAYS = [
    f"{date.fromordinal(day):%Y%m%d}"
    for day in range(date(2000, 1, 1).toordinal(), date(2025, 12, 1).toordinal())
]
_RULES = plain("152", "RCR")
_PRIVATE_NOTE = plain("830", "Сверить с изданием при следующем поступлении.")
_TAG = itemgetter(0)


def record_of(bench: Workbench, draft: Draft) -> Record:
    random = bench.random
    entered = bench.between(0, len(_DAYS) - 1)
    corrected = random() < 0.4
    changed = _DAYS[bench.between(entered, len(_DAYS) - 1) if corrected else entered]
    provisional = draft.record_type == "x" and random() < 0.05
    status = "x" if draft.record_type != "x" else "c" if provisional else "a"

    fields = [
        Field("001", value=draft.id),
        Field("005", value=f"{changed}{bench.between(10, 17)}{bench.between(10, 59)}00.0"),
        plain("100", f"{_DAYS[entered]}{status}rusy50      ca0"),
        _RULES,
        draft.heading,
        *draft.fields,
        Field("801", " 0", (("a", "RU"), ("b", "Rubrika"), ("c", _DAYS[entered]))),
    ]
    if status == "a" and random() < 0.6:
        words = bench.words
        title = f"{words.word('topics.subdivisions')} {words.noun().genitive}"
        imprint = f"{words.word('places.cities')}, {_DAYS[entered][:4]}"
        fields.append(plain("810", f"{title}. – {imprint}"))
    if provisional:
        fields.append(_PRIVATE_NOTE)
    fields.sort(key=_TAG)

    state = "d" if draft.deleted else "c" if corrected else "n"
    entity, level = _ENTITY_TYPES[draft.heading.tag], "3" if provisional else " "
    return Record(f"00000{state}{draft.record_type}  {entity}2200000{level}  450 ", tuple(fields))

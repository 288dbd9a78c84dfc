"""The statuses of a catalogue field, and what is said of each case."""

from typing import Literal, NamedTuple

from rubrika.language import Text

Status = Literal[
    "wrong-field",
    "unknown-id",
    "altered",
    "outdated",
    "variant",
    "ambiguous",
    "no-record",
    "redundant",
    "linkable",
    "extended",
    "ok",
]

TITLES: dict[Status, Text] = {
    "wrong-field": Text("Заголовок не в своём поле", "Heading in the wrong field"),
    "unknown-id": Text("Неизвестный идентификатор", "Unknown id"),
    "altered": Text("Заголовок изменён, а $3 оставлено", "Heading changed, $3 left"),
    "outdated": Text("Устаревший заголовок", "Outdated heading"),
    "variant": Text("Вариант вместо принятой формы", "Variant for the accepted form"),
    "ambiguous": Text("Подходит несколько записей", "Several records fit"),
    "no-record": Text("Нет авторитетной записи", "No authority record"),
    "redundant": Text("Лишняя широкая рубрика", "Needless broader heading"),
    "linkable": Text("Можно связать", "Can be linked"),
    "extended": Text("Дополненный заголовок", "Extended heading"),
    "ok": Text("Верно", "Correct"),
}
"""The gravest first."""

ERRORS: frozenset[Status] = frozenset(
    ("wrong-field", "unknown-id", "altered", "outdated", "variant")
)
SOUND: frozenset[Status] = frozenset(("ok", "extended"))
"""Nothing is left to do."""


class Case(NamedTuple):
    """One reason for a status. Its wording may use the places that `Verdict.message` fills."""

    status: Status
    wording: Text


def _case(status: Status, ru: str, en: str) -> Case:
    return Case(status, Text(ru, en))


AGREES = _case("ok", "Совпадает с записью {id}.", "Agrees with record {id}.")
LINKABLE = _case(
    "linkable",
    "Это заголовок записи {id}. Добавьте $3.",
    "This is the heading of record {id}. Add $3.",
)
EXTENDED = _case(
    "extended",
    "Принятый заголовок «{label}» ({id}) дополнен; $3 не нужно.",
    'The accepted heading "{label}" ({id}) is extended; it needs no $3.',
)
VARIANT = _case(
    "variant",
    "Взят вариант. Замените его принятой формой «{label}» ({id}).",
    'A variant is used. Replace it with the accepted form "{label}" ({id}).',
)
LINKED_VARIANT = _case(
    "outdated",
    "Это вариант заголовка записи {id}. Замените его на «{label}».",
    'This is a variant in record {id}. Replace it with "{label}".',
)
EARLIER = _case(
    "outdated",
    "Это прежний заголовок. Замените его на «{label}» ({id}).",
    'This is an earlier heading. Replace it with "{label}" ({id}).',
)
REPLACED = _case(
    "outdated",
    "Вместо записи {given} теперь используется «{label}» ({id}). Замените заголовок и $3.",
    'Record {given} has given way to "{label}" ({id}). Replace the heading and $3.',
)
ALTERED = _case(
    "altered",
    "Заголовок записи {id} — «{label}». Верните его или уберите $3.",
    'The heading of record {id} is "{label}". Restore it, or remove $3.',
)
ALTERED_AND_REPLACED = _case(
    "outdated",
    "Это не заголовок записи {given}, а вместо неё теперь используется «{label}» ({id}). "
    "Возьмите этот заголовок или уберите $3.",
    'This is not the heading of record {given}, which has given way to "{label}" ({id}). '
    "Take that heading, or remove $3.",
)
WRONG_FIELD = _case(
    "wrong-field",
    "Запись {id}, «{label}», другого типа: {type}. Смените метку поля или $3.",
    'Record {id}, "{label}", is of another type: {type}. Change the tag or $3.',
)
UNKNOWN_ID = _case(
    "unknown-id",
    "Нет записи {given}. Исправьте $3 или загрузите эту запись.",
    "There is no record {given}. Correct $3, or import that record.",
)
UNPROVEN_ID = _case(
    "unknown-id",
    "Номер {given} не говорит, из какого он файла, а у записи с этим номером другой заголовок. "
    "Исправьте $3 или укажите схему.",
    "The number {given} does not say which file it is from, and the record that has it has "
    "another heading. Correct $3, or name the scheme.",
)
DEAD_ID = _case(
    "unknown-id",
    "Запись {given} исключена без замены или не даёт принятого заголовка. Выберите другой.",
    "Record {given} is deleted with no successor, or gives no accepted heading. Choose another.",
)
SPLIT = _case(
    "ambiguous",
    "Запись {given} отсылает к нескольким заголовкам. Выберите нужный.",
    "Record {given} leads to several headings. Choose the right one.",
)
SEVERAL = _case(
    "ambiguous",
    "Подходит несколько записей. Выберите нужную.",
    "Several records fit. Choose the right one.",
)
NO_RECORD = _case(
    "no-record",
    "Такого заголовка в авторитетном файле нет. Выберите принятый или создайте запись.",
    "The authority file has no such heading. Choose an accepted one, or make a record.",
)
OTHER_TYPE = _case(
    "no-record",
    "Такой заголовок есть только у записи другого типа. Проверьте метку поля.",
    "Only a record of another type has this heading. Check the tag.",
)
WITHDRAWN = _case(
    "no-record",
    "Этот заголовок исключён без замены или не используется. Выберите другой.",
    "This heading is deleted with no successor, or is not to be used. Choose another.",
)
EMPTY = _case("no-record", "В поле нет заголовка.", "The field holds no heading.")
REDUNDANT = _case(
    "redundant",
    "В записи есть более узкая рубрика «{narrower}», и эта ничего не добавляет.",
    'The record also has the narrower heading "{narrower}", so this one adds nothing.',
)

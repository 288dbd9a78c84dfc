"""The rows of a workbook or a CSV file as authority records, linked to one another."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

from rubrika.authority.headings.heading import heading_of
from rubrika.authority.headings.match_key import match_key
from rubrika.editing.marc_edits import AGENCY, COUNTRY
from rubrika.errors import InputError, LimitError
from rubrika.exchange.conversion import fields
from rubrika.exchange.conversion.fields import LINK_BACK, TYPES, Label, in_block
from rubrika.exchange.conversion.plain_text import decoded, whole
from rubrika.exchange.conversion.sheets.columns import Sheet
from rubrika.exchange.conversion.sheets.csv_rows import csv_rows
from rubrika.exchange.conversion.sheets.listing import Listed, NoHeaderError, Unusable, listed_in
from rubrika.exchange.conversion.sheets.row_ids import Stored, families, ids_in
from rubrika.exchange.conversion.sheets.xlsx_rows import workbook_sheets
from rubrika.language import Text
from rubrika.marc import limits
from rubrika.marc.formats.sniffing import WORKBOOK
from rubrika.marc.record import Entry, Field, Notice, Original, Record, Rejection
from rubrika.marc.sources.containers import Content

MAX_FILE_BYTES = 64 * limits.MIB
MAX_ROWS = 200_000

_MOST_NAMESAKES = 100
_SUBDIVISION = re.compile(r"(?<![\d ]) ?(?:(?<= )–(?= )|--) ?(?![^()]{0,300}\))")
_PERIOD = re.compile(r"[\dIVX][\dIVX\s–—-]*(?:вв?\.|гг?\.)?")
_SUBDIVISION_CODES = {"place": "y", "form": "j"}

_AT_ROW = Text("строка {number}: {why}", "row {number}: {why}")
_ON_SHEET = Text("лист {name!r}: {why}", "sheet {name!r}: {why}")
_NO_HEADER = Text(
    "лист {name!r} пропущен: в нём нет столбца заголовков",
    "skipped the sheet {name!r}: it has no column of headings",
)
_NO_ROWS = Text("в таблице не заполнено ни одной строки", "the table has no rows filled in")
_NONE_USABLE = Text("ни одна строка не годится; {why}", "no row can be used; {why}")
_TOO_MANY_ROWS = Text(
    "в таблице больше предела в {count} строк. Разделите её",
    "the table has more than the limit of {count} rows. Split it",
)
_NAMESAKES = Text(
    "строк с повторяющимся заголовком: {count} (например, «{heading}»). Каждая стала отдельной "
    "записью и узнаётся по остальным столбцам; надёжнее заполнить столбец «Идентификатор»",
    'rows that share a heading: {count} (such as "{heading}"). Each is a record of its own, known '
    "again by its other columns; a column Id is safer",
)
_AS_CSV = Text("формат: CSV; кодировка: {encoding}", "format: CSV; encoding: {encoding}")
_AS_XLSX = Text("формат: XLSX", "format: XLSX")


@dataclass
class _Draft:
    listed: Listed
    position: int
    heading: Field
    id: str
    variants: list[Field]
    links: list[Field] = field(default_factory=list)


def read_sheets(
    content: Content, forced: str | None, flag: str, stored: Stored
) -> Iterator[Entry | Rejection | Notice]:
    name, data = content.name, whole(content.blocks, MAX_FILE_BYTES)
    warnings: list[Text] = []
    if data.startswith(WORKBOOK):
        sheets, summary = workbook_sheets(data), _AS_XLSX
    else:
        text, encoding, warnings = decoded(data, forced, flag)
        sheets, summary = [Sheet("", csv_rows(text))], _AS_CSV.format(encoding=encoding)
    rows, remarks = _rows(sheets)
    usable = {n: row for n, row in enumerate(rows, 1) if isinstance(row, Listed)}
    reasons = {n: row for n, row in enumerate(rows, 1) if isinstance(row, Text)}
    if not usable:
        raise InputError(_NONE_USABLE.format(why=reasons[1]) if reasons else _NO_ROWS)
    drafts = _Drafts(usable, stored)
    if drafts.namesakes:
        remarks.append(_NAMESAKES.format(count=len(drafts.namesakes), heading=drafts.namesakes[0]))
    for draft in drafts.all:
        yield fields.entry_of(_fields(draft), name, draft.position)
    for position, reason in reasons.items():
        yield Rejection(reason, Original("text", "utf-8", b""), name, position)
    for remark in (*warnings, *remarks, summary):
        yield Notice(remark, name)


def _rows(sheets: list[Sheet]) -> tuple[list[Listed | Text], list[Text]]:
    """Each row or the reason to reject it, and remarks. Sheets with no list may stand by one."""
    rows: list[Listed | Text] = []
    remarks: list[Text] = []
    unlisted: list[NoHeaderError] = []

    def placed(sheet: Sheet, why: Text) -> Text:
        return _ON_SHEET.format(name=sheet.name, why=why) if len(sheets) > 1 else why

    for sheet in sheets:
        try:
            for item in listed_in(sheet):
                if isinstance(item, Listed):
                    rows.append(item)
                elif isinstance(item, Unusable):
                    rows.append(placed(sheet, _AT_ROW.format(number=item.number, why=item.reason)))
                else:
                    remarks.append(placed(sheet, item))
                if len(rows) > MAX_ROWS:
                    raise LimitError(_TOO_MANY_ROWS.format(count=MAX_ROWS))
        except NoHeaderError as error:
            unlisted.append(error)
            remarks.append(_NO_HEADER.format(name=sheet.name))
        except InputError as error:
            raise type(error)(placed(sheet, error.text)) from None
    if unlisted and not rows:
        raise unlisted[0]
    return rows, remarks


class _Drafts:
    """The rows with their ids and links. A link to one other row is written at both its ends."""

    def __init__(self, rows: dict[int, Listed], stored: Stored) -> None:
        self._kinds: dict[str, set[str]] = {}
        for listed in rows.values():
            self._kinds.setdefault(match_key(listed.heading), set()).add(listed.kind)
        self.all = [self._draft(listed, position) for position, listed in rows.items()]
        self.namesakes: list[str] = []
        """The heading of each row with no id that shares it with another."""
        self._give_ids(stored)
        self._by_key: dict[str, list[_Draft]] = {}
        for draft in self.all:
            for key in {_key(draft.listed.heading), heading_of(draft.heading).key}:
                self._by_key.setdefault(key, []).append(draft)
        for draft in self.all:
            for code, text in draft.listed.links:
                self._link(draft, code, text)

    def _draft(self, listed: Listed, position: int) -> _Draft:
        heading = self._heading(listed.kind, listed.heading)
        variants = [in_block("4", self._heading(listed.kind, text)) for text in listed.variants]
        return _Draft(listed, position, heading, listed.id, variants)

    def _give_ids(self, stored: Stored) -> None:
        taken = {draft.id for draft in self.all}
        wanting = {draft.position: draft for draft in self.all if not draft.id}
        records = {position: self._unlinked(draft) for position, draft in wanting.items()}
        for made, rows in families(records).items():
            for position, record_id in ids_in(made, rows, stored, taken):
                wanting[position].id = record_id
                if len(rows) > 1:
                    self.namesakes.append(wanting[position].listed.heading)

    def _unlinked(self, draft: _Draft) -> Record:
        links = [self._link_by_text(draft, code, text) for code, text in draft.listed.links]
        return Record("", tuple(_fields(replace(draft, links=links))))

    def _link_by_text(self, draft: _Draft, code: str, text: str) -> Field:
        return in_block("5", self._heading(draft.listed.kind, text), ("5", code))

    def _heading(self, kind: str, text: str) -> Field:
        parts = [part.strip() for part in _SUBDIVISION.split(text)]
        name, *subdivisions = parts if all(parts) else [text]
        indicators, subfields = fields.name_subfields(kind, name)
        subfields += [(self._subdivision_code(part), part) for part in subdivisions]
        return Field("2" + TYPES[kind]["tag"], indicators, tuple(subfields))

    def _subdivision_code(self, text: str) -> str:
        """A period by its look; a place or a form if the list has it as one; else a topic."""
        if _PERIOD.fullmatch(text):
            return "z"
        kind, *others = self._kinds.get(match_key(text), [""])
        return "x" if others else _SUBDIVISION_CODES.get(kind, "x")

    def _link(self, draft: _Draft, code: str, text: str) -> None:
        found = self._by_key.get(_key(text), [])
        if 1 < len(found) <= _MOST_NAMESAKES:
            others = [each for each in found if each is not draft]
            found = [each for each in others if each.listed.kind == draft.listed.kind] or others
        if len(found) != 1:
            draft.links.append(self._link_by_text(draft, code, text))
            return
        (target,) = found
        draft.links.append(in_block("5", target.heading, ("3", target.id), ("5", code)))
        if target is not draft:
            target.links.append(
                in_block("5", draft.heading, ("3", draft.id), ("5", LINK_BACK[code]))
            )


def _key(text: str) -> str:
    return match_key(text) or text


def _fields(draft: _Draft) -> Iterator[Field]:
    listed = draft.listed
    yield Field("001", value=draft.id)
    yield fields.general_data(Label(listed.heading))
    yield Field("152", "  ", (("a", "RCR"),))
    yield draft.heading
    yield from chain.from_iterable(fields.note_fields("300", note) for note in listed.notes)
    yield from draft.variants
    # Sorting the sheet must not change a record.
    yield from sorted(draft.links, key=lambda link: (link.first("5"), link.first("a"), link))
    yield from (fields.class_field(*number) for number in listed.class_numbers)
    yield Field("801", " 0", (("a", COUNTRY), ("b", AGENCY)))

import csv
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

from rubrika.errors import InputError, LimitError
from rubrika.exchange.conversion.sheets import records, xlsx_rows
from rubrika.exchange.conversion.sheets.template import empty_workbook
from rubrika.exchange.importer import ImportOptions, import_records
from rubrika.marc.reading import Stream
from tests.exchange.conversion.converted import Converted

RUSSIAN = ["Заголовок", "Тип", "Варианты", "Вышестоящие", "Связанные", "Примечание", "Индекс"]
ENGLISH = ["heading", "type", "variants", "broader", "related", "note", "class number"]
ROWS = [
    ["Мосты", "", "Виадуки; Эстакады", "Сооружения", "Томск", 'Не "зубные";\nсм.', "УДК 624.21"],
    ["Сооружения", "тема", "", "", "", "", "ББК 38; 69"],
    ["Томск", "Место", "Томскъ\nTomsk", "Сибирь", "", "", ""],
]


def as_csv(rows, delimiter=";", encoding="cp1251"):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Лист{number + 1}") if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def records_of(data):
    result = Converted(data)
    assert result.reasons == []
    return sorted(result.records)


def test_rows_become_records_that_link_both_ways():
    result = Converted(as_csv([RUSSIAN, *ROWS]))
    bridges, works, tomsk = (record.control("001") for record in result.records)
    assert result.lines("23456") == [
        [
            "250 ##$aМосты",
            '300 0#$aНе "зубные"; см.',
            "450 ##$aВиадуки",
            "450 ##$aЭстакады",
            f"515 ##$3{tomsk}$5z$aТомск",
            f"550 ##$3{works}$5g$aСооружения",
            "675 ##$a624.21",
        ],
        ["250 ##$aСооружения", f"550 ##$3{bridges}$5h$aМосты", "686 ##$a38$2rubbk", "686 ##$a69"],
        [
            "215 ##$aТомск",
            "415 ##$aТомскъ",
            "415 ##$aTomsk",
            "515 ##$5g$aСибирь",
            f"550 ##$3{bridges}$5z$aМосты",
        ],
    ]
    assert result.notices == ["format: CSV; encoding: Windows-1251"]


@pytest.mark.parametrize("header", [RUSSIAN, ENGLISH, [f" {name.upper()}*" for name in RUSSIAN]])
def test_every_way_that_excel_saves_it(header):
    expected = records_of(as_csv([RUSSIAN, *ROWS]))
    rows = [header, *ROWS]
    for data in (
        as_xlsx(rows),
        as_xlsx([["Список рубрик"], [], *([None, *row] for row in rows)], [["Справка"]]),
        as_xlsx(rows[:2], [header, *rows[2:]]),
        as_csv(rows, ";", "utf-8-sig"),
        as_csv(rows, ",", "utf-8"),
        as_csv(rows, ";", "cp866"),
        as_csv(rows, "\t", "utf-16"),
        b"sep=,\r\n" + as_csv(rows, ","),
        as_csv([["Список рубрик", ""], *([*row, "", ""] for row in rows), [""] * 9]),
        as_csv([row[::-1] for row in (header, *ROWS[::-1])]),
    ):
        assert records_of(data) == expected


@pytest.mark.parametrize(
    ("kind", "text", "field"),
    [
        ("лицо", "Блок, Александр (1880-1921)", "#1$aБлок$gАлександр$f1880-1921"),
        ("person", "Пушкин А. С.", "#1$aПушкин$bА. С."),
        ("лицо", "Пушкин, А.С., 1799-1837", "#1$aПушкин$bА.С.$f1799-1837"),
        ("лицо", "Петр I (император ; 1672-1725)", "#0$aПетр$dI$cимператор$f1672-1725"),
        ("лицо", "Даниил, игумен", "#0$aДаниил, игумен"),
        ("200", "Гомер", "#0$aГомер"),
        ("Организация", "Театр им. А. С. Пушкина", "02$aТеатр им. А. С. Пушкина"),
        ("", "Мосты – История -- Томск – 19 в.", "##$aМосты$xИстория$yТомск$z19 в."),
        ("", "Война (Азия – Европа), 1941 – 1945", "##$aВойна (Азия – Европа), 1941 – 1945"),
        ("", "=1+2 $a {dollar}", "##$a=1+2 {dollar}a {lcub}dollar}"),
    ],
)
def test_a_heading_is_put_into_subfields(kind, text, field):
    result = Converted(as_csv([["Заголовок", "Тип"], [text, kind], ["Томск", "место"]]))
    assert result.lines("2")[0][0][4:] == field


def test_one_column_and_rows_that_look_like_fields():
    assert Converted("Заголовок\r\nПушкин, А. С.\r\n").lines("2") == [["250 ##$aПушкин, А. С."]]
    assert Converted("Заголовок;Примечание\n100 $ купюра;\n").records[0].first("250")
    assert Converted("Заголовок\n\n250 ##$aМосты\n").notices[-1].startswith("format: line text")


def test_namesakes_stay_apart_and_a_link_to_them_is_not_guessed():
    result = Converted("Heading;Related\nЛук;\nЛук;\nСтрелы;Лук\n")
    assert len({record.control("001") for record in result.records}) == 3
    assert result.lines("5") == [[], [], ["550 ##$5z$aЛук"]]


def test_further_columns():
    data = '№;Id;Рубрика;Вариант 1;Вариант 2;Индекс УДК;ББК\n1;77;Мосты;"А (б ; в)";Г;624,21;39\n2'
    assert Converted(data).lines("046") == [
        ["001 77", "450 ##$aА (б ; в)", "450 ##$aГ", "675 ##$a624.21", "686 ##$a39$2rubbk"]
    ]


def test_numbers_and_formulas_are_read_as_they_show():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Заголовок", "ББК", "УДК", "Примечание"])
        sheet.write_row(1, 0, [1984, 85.33])
        sheet.write_number(1, 2, 4.1, book.add_format({"num_format": "000.00"}))
        sheet.write_formula(1, 3, '="Ро"&"ман"', None, "Роман")
    assert Converted(out.getvalue()).lines("236") == [
        ["250 ##$a1984", "300 0#$aРоман", "675 ##$a004.10", "686 ##$a85.33$2rubbk"]
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["", "тема"], "it has no heading"),
        (["Мосты", "штука"], "column 'Тип': unknown type 'штука'. Choose from: topic, person"),
        (["Мосты", "", "22.янв"], "column 'Индекс': Excel has turned what was typed into a date"),
        (["Мосты", "", datetime(2025, 1, 22)], "column 'Индекс': Excel has turned"),
        (["Мосты", "", "=A1"], "column 'Индекс': the cell holds an error, or a formula"),
        (["#N/A"], "column 'Заголовок': the cell holds an error"),
        (["Мосты", "", "", "Виадуки"], "'Виадуки' stands in a column with no name"),
    ],
)
def test_a_bad_row_is_rejected_and_costs_no_other(row, cause):
    result = Converted(as_xlsx([["Заголовок", "Тип", "Индекс"], [], row, ["Реки"]]))
    assert result.lines("2") == [["250 ##$aРеки"]]
    assert result.reasons[0].startswith(f"row 3: {cause}")


@pytest.mark.parametrize("saved", [as_csv, as_xlsx])
@pytest.mark.parametrize("header", [["Автор", "Год"], ["Заголовок", "Год"]])
def test_other_columns_are_refused_with_those_expected(saved, header):
    with pytest.raises(InputError, match="'Год'") as caught:
        Converted(saved([header, ["Гоголь", "1836"]]))
    assert ", ".join(RUSSIAN) in caught.value.text.ru
    assert ", ".join(ENGLISH) in caught.value.text.en.lower()


def test_a_given_encoding_is_obeyed_with_a_warning_if_it_looks_wrong():
    result = Converted(as_csv([ENGLISH, *ROWS]), encoding="koi8-r")
    assert "KOI8-R was asked for, but the text looks like Windows-1251" in result.notices[0]


def test_a_damaged_file_is_refused():
    with pytest.raises(InputError, match=r"line 2 .* Check its quotes"):
        Converted('Заголовок;Тип\n"Мосты;тема\nРеки;тема\n')
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    with pytest.raises(InputError, match=r"spreadsheet .* is damaged"):
        Converted(out.getvalue())


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (records, "MAX_ROWS"),
        (records, "MAX_FILE_BYTES"),
        (xlsx_rows, "MAX_CELLS"),
        (xlsx_rows, "MAX_UNPACKED_BYTES"),
    ],
)
def test_limits(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(LimitError):
        Converted(as_xlsx([RUSSIAN, *ROWS]))


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_empty_workbook_is_refused_until_it_is_filled_in(language):
    with pytest.raises(InputError, match="no rows filled in"):
        Converted(empty_workbook(language))
    book, out = openpyxl.load_workbook(io.BytesIO(empty_workbook(language))), io.BytesIO()
    (types,) = (rule for rule in book.active.data_validations.dataValidation if rule.type == "list")
    offered = types.formula1.strip('"').split(",")
    for row in (*ROWS, *([name, name] for name in offered)):
        book.active.append(row)
    book.save(out)
    found = records_of(out.getvalue())
    assert len(found) == len(ROWS) + len(offered)
    assert set(records_of(as_csv([RUSSIAN, *ROWS]))) < set(found)


def ids_by_note(store, *rows):
    data = as_csv([["Heading", "Type", "Note"], *(["Иванов, И. И.", "person", r] for r in rows)])
    report = import_records(store, [Stream("list.csv", io.BytesIO(data))], ImportOptions())
    with store.snapshot() as snapshot:
        stored = snapshot.records.all()
        return {each.record().first("300").first("a"): each.id for each in stored}, report


def test_namesakes_keep_their_ids_however_the_sheet_is_sorted_or_cut(store):
    first, report = ids_by_note(store, "химик", "поэт")
    assert 'share a heading: 2 (such as "Иванов, И. И.")' in report.notices[0].text.en
    for rows in (["поэт", "химик"], ["поэт"], ["химик"]):
        again, report = ids_by_note(store, *rows)
        assert (again, report.unchanged) == (first, len(rows))
    grown, report = ids_by_note(store, "врач", "поэт и критик", "химик")
    assert (report.added, report.updated) == (1, 1)
    assert (grown["поэт и критик"], grown["химик"]) == (first["поэт"], first["химик"])
    assert ids_by_note(store, "лётчик")[1].added == 1, "it could be any of the three"
    corrected = ids_by_note(store, "лётчик", "хирург", "поэт и критик", "химик")[0]
    assert corrected["хирург"] == grown["врач"]


def test_namesakes_that_differ_only_in_a_link_keep_their_ids(store):
    def imported(*rows):
        data = "\n".join(["Heading;Type;Broader", "Овощи;;", "Оружие;;", *rows]).encode()
        return import_records(store, [Stream("list.csv", io.BytesIO(data))], ImportOptions())

    imported("Лук;;Овощи", "Лук;;Оружие")
    assert imported("Лук;;Оружие", "Лук;;Овощи").unchanged == 4

"""CSV that Russian Excel opens by a double click: UTF-8 with its mark, and semicolons."""

import codecs
import csv
from typing import BinaryIO

from rubrika.reports.table import Table, fitted

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_csv(out: BinaryIO, table: Table) -> None:
    out.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(out, "replace"), delimiter=";")
    writer.writerow(_inert(column.name) for column in table.columns)
    writer.writerows(map(_inert, row.cells) for row in table.rows)


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking the text for a formula."""
    risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_STARTS)
    return fitted(f"'{text}" if risky else text)

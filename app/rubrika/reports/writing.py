"""The formats of a report."""

from typing import BinaryIO, Literal

from rubrika.reports.csv_report import write_csv
from rubrika.reports.html_report import write_html
from rubrika.reports.table import Table
from rubrika.reports.xlsx_report import write_xlsx

TableFormat = Literal["csv", "xlsx", "html"]

MEDIA_TYPES: dict[TableFormat, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html; charset=utf-8",
}
_WRITERS = {"csv": write_csv, "xlsx": write_xlsx, "html": write_html}


def write_table(out: BinaryIO, format: TableFormat, table: Table) -> None:
    """`out` need not be seekable, and is left open."""
    _WRITERS[format](out, table)

"""One HTML file that needs nothing else, and prints on A4."""

from collections.abc import Iterator
from html import escape
from typing import BinaryIO

from rubrika.reports.table import Table

_STYLE = """
body { margin: 2rem; font: 15px/1.4 system-ui, sans-serif; color: #1b1b1b; background: #fff }
h1 { font-size: 1.5rem }
table { border-collapse: collapse }
th, td { padding: .3em .6em; text-align: left; vertical-align: top; border-bottom: 1px solid #ccc }
.summary { margin-bottom: 2rem }
.summary th { font-weight: normal }
.summary td { text-align: right; font-weight: bold }
.rows { width: 100% }
.rows th { position: sticky; top: 0; background: #eee }
.good td:first-child { color: #1d6b2c }
.doubtful td:first-child { color: #7a5200 }
.bad td:first-child { color: #a3141f; font-weight: bold }
tr { break-inside: avoid }
@page { size: A4 landscape; margin: 12mm }
@media print { body { margin: 0; font-size: 9pt } .rows th { position: static } }
"""
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def write_html(out: BinaryIO, table: Table) -> None:
    for piece in _pieces(table):
        out.write(piece.encode(errors="replace"))


def _pieces(table: Table) -> Iterator[str]:
    title = escape(table.title)
    yield (
        f'<!doctype html>\n<html lang="{table.language}">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
        '<table class="summary">\n'
    )
    for name, value in table.summary:
        yield f'<tr><th scope="row">{escape(name)}</th><td>{escape(str(value))}</td></tr>\n'
    printed = {place: column for place, column in enumerate(table.columns) if column.printed}
    whole = sum(column.width for column in printed.values())
    yield '</table>\n<table class="rows">\n<thead><tr>'
    for column in printed.values():
        share = column.width / whole
        yield f'<th scope="col" style="width: {share:.1%}">{escape(column.name)}</th>'
    yield "</tr></thead>\n<tbody>\n"
    for row in table.rows:
        cells = "".join(f"<td>{escape(row.cells[place])}</td>" for place in printed)
        yield f'<tr class="{row.tone}">{cells}</tr>\n'
    yield "</tbody>\n</table>\n</body>\n</html>\n"

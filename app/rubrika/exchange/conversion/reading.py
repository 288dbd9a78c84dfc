"""Reading records from MARC files, and from those that have to be converted.

A converter is imported when its first file comes.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from rubrika.errors import InputError
from rubrika.exchange.conversion.plain_text import narrowed
from rubrika.marc.charsets.encodings import canonical_encoding
from rubrika.marc.reading import Expect, Source
from rubrika.marc.record import Entry, Notice, Record, Rejection
from rubrika.marc.sources.streams import Progress

_JSON_LD = re.compile(rb'\s*[\[{].*?(?:"@(?:context|id|graph)"|skos/core#)', re.S)
_RDF_XML = re.compile(rb"""\s*<[?!\w].*?["']http://www.w3.org/1999/02/22-rdf-syntax-ns#""", re.S)
_MARC_OR_HTML = re.compile(rb"<(?:[\w.-]+:)?(?:datafield|leader|html)[\s>]")


def read(
    sources: Iterable[Source],
    *,
    expect: Expect,
    encoding: str | None = None,
    progress: Progress | None = None,
    encoding_flag: str = "--encoding",
    allow_empty: bool = False,
    stored: Callable[[str], Record | None] = lambda _id: None,
) -> Iterator[Entry | Rejection | Notice]:
    """All that `marc.reading.read` does, and SKOS, XLSX and CSV as authority records.

    The same file always gives the same records, but that a sheet's namesakes take the ids of those
    `stored`. What the records cannot hold is told in notices.
    """
    from rubrika.marc.sources.containers import Content, contents, naming
    from rubrika.marc.sources.file_reader import read_file

    forced = canonical_encoding(encoding) if encoding else None
    for name, blocks in contents(sources, progress):
        with naming(name):
            head = next(blocks, b"")
            content = Content(name, chain([head], blocks))
            form = _form_of(head) if expect != "bibliographic" else "marc"
            if form == "marc":
                yield from read_file(content, expect, forced, encoding_flag, allow_empty)
            elif form == "sheet":
                from rubrika.exchange.conversion.sheets.records import read_sheets

                yield from read_sheets(content, forced, encoding_flag, stored)
            else:
                from rubrika.exchange.conversion.skos.records import read_skos

                yield from read_skos(content, form, forced, encoding_flag)


def _form_of(head: bytes) -> str:
    """`turtle` (with its kin), `rdfxml`, `jsonld`, `sheet`, or `marc` for all the rest."""
    from rubrika.exchange.conversion.sheets.csv_rows import named_columns
    from rubrika.marc.formats import sniffing

    if head.startswith(sniffing.WORKBOOK):
        return "sheet"
    text = narrowed(head)
    if sniffing.RDF_STATEMENT.match(text):
        return "turtle"
    if _JSON_LD.match(text):
        return "jsonld"
    if _RDF_XML.match(text) and not _MARC_OR_HTML.search(text):
        return "rdfxml"
    try:
        is_text = sniffing.sniff(iter([head])).format == "text"
    except sniffing.TableError:
        return "sheet"
    except InputError:
        return "sheet" if named_columns(text) else "marc"
    # A row such as "100 лет;тема" can pass for a field, but no title names two columns.
    return "sheet" if is_text and named_columns(text) > 1 else "marc"

"""Cutting line text into records, before its encoding is known.

A blank line ends a record, and so does the plain start of the next one. People also leave a blank
line after every field, and put titles and rules between records.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from rubrika.errors import InputError
from rubrika.language import Text
from rubrika.marc import kinds, limits, linetext
from rubrika.marc.encodings import CODE_PAGES
from rubrika.marc.pieces import Piece


def _in_any_encoding(*words: str) -> bytes:
    spellings = {
        re.escape(form.encode(encoding))
        for word in words
        for form in (word, word.capitalize(), word.upper())
        for encoding in ("utf-8", *CODE_PAGES)
    }
    return b"(?:%s)" % b"|".join(sorted(spellings, key=lambda found: (-len(found), found)))


_SPACE = rb"(?:[ \t]|\xc2?\xa0)"
_LEADER = rb"=?%s(?::|%s|\d)[^$]{0,9}?[\d#]|[\d#]{5}[^\d$][^$]{1,7}22[^$]{5,16}$" % (
    _in_any_encoding(*linetext.LEADER_WORDS),
    _SPACE,
)
_CAPTION = rb"%s[^$]{0,20}?\d+[.:)]?|\d{1,4}\.?\)" % _in_any_encoding(
    "запись ", "пример ", "record ", "всего записей", "итого записей"
)
_LINE = re.compile(
    rb"%s*+(?:(?P<leader>%s|=LDR|LDR )|(?P<tag>00\d|\d{3}(?=[^$]{0,10}\$|:?%s))|(?P<marked>=\w{3} )"
    rb"|(?P<blank>[-=*_~\s\x1a\x00]*+$)|(?P<caption>(?:%s)\s*$|#|//))"
    % (_SPACE, _LEADER, _SPACE, _CAPTION)
)
_HAS_SUBFIELD = re.compile(rb"\$ ?[a-z\x80-\xff]")
_OTHER_SCRIPT = re.compile(rb"\$ ?[678]")
_BOM = b"\xef\xbb\xbf"

_SKIPPED = Text(
    "строка не относится ни к одной записи и пропущена: {text}",
    "skipped a line that belongs to no record: {text}",
)
_WRAPPED = Text(
    "строка без метки прочитана как продолжение поля: {text}",
    "read a line with no tag as going on with the field above: {text}",
)
_FRAGMENT = Text(
    "у этих полей нет ни маркера, ни 001, ни заголовка; нет ли пустой строки посреди записи?",
    "these fields have no leader, 001 or heading; is there a blank line inside a record?",
)
_LEADER_TAG = b"LDR"
_NO_TAG = b""


class _Line(NamedTuple):
    tag: bytes
    data: bytes
    number: int

    @property
    def is_heading(self) -> bool:
        return self.tag[:1] == b"2"


def is_record_line(line: bytes) -> bool:
    """Whether the line is unmistakably a leader, an id or a field."""
    found = _LINE.match(line.removeprefix(_BOM))
    if not found or found.lastgroup in ("blank", "caption"):
        return False
    return found.lastgroup == "leader" or found["tag"] == b"001" or b"$" in line


def split(blocks: Iterable[bytes]) -> Iterator[Piece]:
    spaced: list[_Line] = []  # A record that has had a blank line after each of its lines.
    for paragraph in _paragraphs(blocks):
        if isinstance(paragraph, Piece):
            yield paragraph
            continue
        if spaced and not (len(paragraph) == 1 and _goes_on(spaced, paragraph[0])):
            yield from _records(spaced)
            spaced = []
        if len(paragraph) == 1:
            spaced += paragraph
        else:
            yield from _records(paragraph)
    yield from _records(spaced)


def _lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        *lines, rest = (rest + block).splitlines(keepends=True) or [b""]
        if len(rest) > limits.MAX_RECORD_BYTES:
            raise limits.record_too_large()
        yield from lines
    yield rest


def _paragraphs(blocks: Iterable[bytes]) -> Iterator[list[_Line] | Piece]:
    """Runs of lines, cut at blank lines, leaders and second ids; and remarks on other lines."""
    lines: list[_Line] = []
    size = 0
    has_id = False
    for number, data in enumerate(_lines(blocks), 1):
        data = data.removeprefix(_BOM).removesuffix(b"\x1a")
        found = _LINE.match(data)
        kind = found.lastgroup if found else None
        tag = found["tag"] if found and kind == "tag" else _NO_TAG
        if kind == "caption" and _HAS_SUBFIELD.search(data) and lines:
            kind = None
        ends = kind in ("blank", "caption", "leader") or (tag == b"001" and has_id)
        if lines and (ends or (size > limits.BLOCK_BYTES and _is_endless(lines, tag))):
            yield lines
            lines, size, has_id = [], 0, False
        size += len(data)
        if size > limits.MAX_RECORD_BYTES:
            raise limits.record_too_large()
        if kind == "blank":
            continue
        if kind == "caption" or not (kind or lines or _HAS_SUBFIELD.search(data)):
            yield Piece(data.strip(), number, remark=_SKIPPED)
            continue
        if kind is None and lines and not data.lstrip().startswith(b"$"):
            yield Piece(data.strip(), number, remark=_WRAPPED)
        if kind == "leader":
            tag = _LEADER_TAG
        elif kind == "marked" and not (lines and lines[0].tag == _LEADER_TAG):
            tag = data.lstrip()[1:4]
        has_id = has_id or tag == b"001"
        lines.append(_Line(tag, data, number))
    if lines:
        yield lines


def _is_endless(lines: list[_Line], tag: bytes) -> bool:
    """Whether a long list of bare headings with no blank lines may be cut before this tag."""
    return lines[0].is_heading and tag[:1] == b"2"


def _goes_on(record: list[_Line], line: _Line) -> bool:
    """Whether a line that stands alone belongs with the lone lines before it."""
    if line.tag == _LEADER_TAG or len(record) > 5_000:
        return False
    if line.tag == b"001":
        return record[-1].tag == _LEADER_TAG
    if record[0].tag == _LEADER_TAG or not b"000" < line.tag < b"300":
        return True
    return not any(earlier.is_heading for earlier in record)


def _records(lines: list[_Line]) -> Iterator[Piece]:
    if not lines:
        return
    for start, end in pairwise([0, *_further_starts(lines), len(lines)]):
        own = lines[start:end]
        is_record = any(line.tag in (_LEADER_TAG, b"001") or line.is_heading for line in own)
        is_fragment = not is_record and all(line.tag >= b"300" for line in own)
        data = b"".join([line.data for line in own]).rstrip(b"\r\n")
        yield Piece(data, own[0].number, _FRAGMENT if is_fragment else None)


def _further_starts(lines: list[_Line]) -> list[int]:
    """Where new records start in lines with no leader: at each further heading.

    The 0xx and 1xx just above a heading go with it. A heading with `$6`, `$7` or `$8` right after
    another is the same heading in another script.
    """
    if lines[0].tag == _LEADER_TAG:
        return []
    headings = [n for n, line in enumerate(lines) if line.is_heading and b"$" in line.data]
    starts = []
    for previous, n in pairwise(headings):
        is_next = all(not line.tag for line in lines[previous + 1 : n])
        if is_next and lines[n].tag == lines[previous].tag and _OTHER_SCRIPT.search(lines[n].data):
            continue
        while b"000" < lines[n - 1].tag < b"200":
            n -= 1
        starts.append(n)
    return [] if starts and _is_catalogue_record(lines) else starts


def _is_catalogue_record(lines: list[_Line]) -> bool:
    """A catalogue record has several 2xx of its own: title, imprint, extent."""
    if sum(line.tag == b"200" for line in lines) != 1:
        return False
    data = b"".join(line.data for line in lines)
    try:
        record = linetext.parse(
            data.decode(errors="replace").replace("\ufffd", "x").encode(), "utf-8"
        )
    except InputError:
        return False
    return kinds.describes_publication(record.fields)

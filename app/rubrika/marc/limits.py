"""How much input is too much. Every limit is far above real files and stated in docs/formats.md."""

from rubrika.errors import LimitError
from rubrika.language import Text

MIB = 1 << 20

MAX_RECORD_BYTES = 4 * MIB
"""One record in any format, and any stretch of a file that holds no record."""

MAX_RECORD_LINES = 100_000
"""The same in lines of text."""

MAX_XML_DEPTH = 64
MAX_UNPACKED_BYTES = 16 * 1024 * MIB
MAX_PACKING_RATIO = 200
"""Applies once `PACKING_RATIO_FROM` bytes are unpacked: small files may pack as they like."""

PACKING_RATIO_FROM = 32 * MIB
MAX_ARCHIVE_DEPTH = 3
MAX_ARCHIVE_MEMBERS = 100_000

BLOCK_BYTES = MIB // 4
"""Files are read in blocks of this size."""


def record_too_large() -> LimitError:
    return LimitError(
        Text(
            "запись или промежуток между записями длиннее предела в {size} МиБ "
            "({lines} строк текста)",
            "a record, or a stretch between records, is longer than the limit of {size} MiB "
            "({lines} lines of text)",
        ).format(size=MAX_RECORD_BYTES // MIB, lines=MAX_RECORD_LINES)
    )


def xml_too_deep() -> LimitError:
    return LimitError(
        Text(
            "вложенность элементов XML больше предела в {depth} уровня",
            "XML elements nest deeper than the limit of {depth} levels",
        ).format(depth=MAX_XML_DEPTH)
    )

"""What a format's splitter cuts a file into, before any encoding is known."""

from typing import NamedTuple

from rubrika.language import Text


class Piece(NamedTuple):
    """The bytes of what should be one record.

    With a `fault`, it is known already that they are not. With a `remark`, they are no record but
    something to tell the user about, and go into the remark's `{text}`.
    """

    data: bytes
    line: int | None = None
    fault: Text | None = None
    remark: Text | None = None

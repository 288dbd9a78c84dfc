"""Which encoding each record of a file is in."""

from collections.abc import Iterable, Iterator

from rubrika.marc.pieces import Piece


def label(pieces: Iterable[Piece], hint: str | None, flag: str) -> Iterator[tuple[Piece, str]]:
    for piece in pieces:
        try:
            piece.data.decode()
            yield piece, "utf-8"
        except UnicodeDecodeError:
            yield piece, "cp1251"

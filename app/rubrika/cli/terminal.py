"""Writing to a terminal: text that stays text, and a line of progress."""

import re
import sys
import time

from rubrika.language import Language, Text

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_REDRAW_SECONDS = 0.1


def harmless(text: str) -> str:
    """With control characters spelled out, so that a record cannot drive the terminal."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


class ProgressLine:
    """One line on standard error that rewrites itself. It shows only on a terminal."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._stage: Text | None = None
        self._drawn_at = 0.0
        self._width = 0

    def __call__(self, stage: Text, done: int, total: int | None) -> None:
        now = time.monotonic()
        is_due = stage != self._stage or now - self._drawn_at >= _REDRAW_SECONDS
        if not (is_due and sys.stderr.isatty()):
            return
        self._stage, self._drawn_at = stage, now
        line = f"{stage.say(self._language)}…"
        if total:
            share = min(done / total, 1)
            line += f" [{'#' * round(share * 20):-<20}] {share:.0%}"
        self._draw(line.ljust(self._width))
        self._width = len(line)

    def clear(self) -> None:
        if self._width:
            self._draw(" " * self._width + "\r")
            self._width = 0

    @staticmethod
    def _draw(line: str) -> None:
        sys.stderr.write("\r" + line)
        sys.stderr.flush()

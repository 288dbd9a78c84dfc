"""How long work tells its caller where it stands."""

from collections.abc import Callable

from rubrika.language import Text

Progress = Callable[[Text, int, int | None], None]
"""Called with the stage, the amount done and the total, if that is known."""


def silent(stage: Text, done: int, total: int | None) -> None:
    """Progress that nobody watches."""

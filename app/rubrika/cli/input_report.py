"""Tells the user what reading their files showed: notices and rejected records."""

from collections.abc import Iterable, Sequence

from rubrika.cli.invocation import Invocation
from rubrika.language import Text
from rubrika.marc.record import Notice, Rejection

SHOWN = 20

_REJECTED = Text(
    "{file}, запись {position} отклонена: {reason}",
    "{file}, record {position} was rejected: {reason}",
)
MORE = Text("…и ещё {count}.", "…and {count} more.")


def note_input(
    invocation: Invocation, notices: Iterable[Notice], rejected: Sequence[Rejection]
) -> None:
    for notice in notices:
        invocation.note(Text("{file}: {text}", "{file}: {text}").format(**notice._asdict()))
    for rejection in rejected[:SHOWN]:
        invocation.note(_REJECTED.format(**rejection._asdict()))
    if len(rejected) > SHOWN:
        invocation.note(MORE.format(count=len(rejected) - SHOWN))

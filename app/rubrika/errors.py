"""The errors that Rubrika raises on purpose. Each says what happened, in both languages."""

from rubrika.language import Text


class RubrikaError(Exception):
    """Something a user can understand and put right; never shown with a traceback."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en


class InputError(RubrikaError):
    """A file, record, query or argument cannot be used as it is."""


class LimitError(InputError):
    """Input is past a stated limit."""


class OutputError(RubrikaError):
    """The result cannot be written in the format, encoding or place that was asked for."""


class NotFoundError(RubrikaError):
    """No such record, scheme or store."""


class ConflictError(RubrikaError):
    """A change was refused because of what the store holds now."""


class StoreError(RubrikaError):
    """The store cannot be read or written."""


class BusyError(StoreError):
    """Others are using what is needed; trying later may work."""

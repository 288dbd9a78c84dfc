"""The tantivy index of the words of every form. It only picks candidates.

Nothing is scored: scores depend on what was deleted and merged, and an answer must depend on the
store's content alone.
"""

import os
import shutil
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import tantivy
from tantivy import Occur, Query

from rubrika.errors import StoreError
from rubrika.language import Text
from rubrika.store.derived.indexes import word_entries as fields
from rubrika.store.derived.indexes import word_query as asked
from rubrika.store.derived.indexes.forms import PART_BITS
from rubrika.store.derived.indexes.word_entries import Entry, entries

__all__ = ["Entry", "WordIndex", "WordIndexWriter", "entries"]

_SCHEMA = fields.schema()
_FORM_ID_MASK = (1 << fields.FORM_ID_BITS) - 1

_DAMAGED = Text(
    "Указатель слов повреждён ({cause}). Повторите команду: он будет построен заново из записей.",
    "The word index is damaged ({cause}). Try again: it will be rebuilt from the records.",
)


class _FailingAs(NamedTuple):
    """tantivy reports every fault as a `ValueError`, or as a panic, which is no `Exception`."""

    replacement: Callable[[str], Exception]

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if error and (isinstance(error, ValueError) or type(error).__name__ == "PanicException"):
            raise self.replacement(str(error)) from error


class WordIndex:
    """Opening a damaged index raises `OSError`; damage met later calls `on_damage`."""

    def __init__(self, folder: Path, on_damage: Callable[[], None]) -> None:
        self.folder = folder
        self._on_damage = on_damage
        with _FailingAs(OSError):
            index = tantivy.Index.open(str(folder))
            index.config_reader(reload_policy="manual")
            self._searcher = index.searcher()
        # The passes of one lookup, and the keystrokes of one reader, ask for the same words.
        self._any_word = lru_cache(maxsize=256)(partial(_any_word, self._searcher))

    def may_hold(self, word: str) -> bool:
        """False only if no form has the word. Removed forms may count: use it to save work."""
        with _FailingAs(self._damage):
            return self._searcher.doc_freq(fields.WORDS, word) > 0

    def forms(self, condition: asked.Condition, limit: int, offset: int = 0) -> list[int]:
        """The ids of the forms that meet a condition, shortest first."""
        with _FailingAs(self._damage):
            query = self._query(condition, fields.WORDS)
            if query is None:
                return []
            found = self._searcher.search(
                query, limit, False, fields.RANK, offset, tantivy.Order.Asc
            )
        return [rank & _FORM_ID_MASK for rank, _ in found.hits]

    def records(self, condition: asked.Condition, limit: int, offset: int) -> tuple[int, list[int]]:
        """How many live records meet a condition, and a page of their numbers, lowest first."""
        with _FailingAs(self._damage):
            query = self._query(condition, fields.RECORD_WORDS)
            if query is None:
                return 0, []
            query = _joined(Occur.Must, [query, _term(fields.MARKS, fields.LIVE)])
            if offset >= self._searcher.num_docs:  # tantivy would reserve room for them all
                limit = offset = 0
            found = self._searcher.search(
                query, max(limit, 1), True, fields.RECORD, offset, tantivy.Order.Asc
            )
        return found.count, [number for number, _ in found.hits[:limit]]  # type: ignore[attr-defined]

    def _damage(self, cause: str) -> StoreError:
        self._on_damage()
        return StoreError(_DAMAGED.format(cause=cause))

    def _query(self, condition: asked.Condition, field: str) -> Query | None:
        """`None` where nothing can match, so that the rest of a conjunction is never read."""
        match condition:
            case asked.Words(spellings):
                return self._any_word(field, spellings)
            case asked.Near(text, typos, beginning):
                return Query.fuzzy_term_query(_SCHEMA, field, text, typos, prefix=beginning)
            case asked.Pattern(expression):
                return _matching(field, expression)
            case asked.Initial(letter):
                return _term(fields.MARKS, letter)
            case asked.GivenInitials(letters):
                return _term(fields.MARKS, fields.GIVEN + letters)
            case asked.OfType(name):
                return _term(fields.MARKS, fields.TYPE + name)
            case asked.InScheme(name):
                return _term(fields.MARKS, fields.SCHEME + name)
            case asked.Meeting():
                return _term(fields.MARKS, fields.MEETING)
            case asked.Numbered(records):
                return _any([_term(fields.RECORD, number) for number in records])
            case asked.AnyOf(parts):
                return _any([query for part in parts if (query := self._query(part, field))])
            case asked.AllOf(parts):
                queries = []
                for part in parts:
                    if (query := self._query(part, field)) is None:
                        return None
                    queries.append(query)
                return _joined(Occur.Must, queries) if queries else Query.all_query()
            case asked.Without(kept, left_out):
                wanted = self._query(kept, field)
                unwanted = self._query(left_out, field) if wanted else None
                if wanted is None or unwanted is None:
                    return wanted
                return Query.boolean_query([(Occur.Must, wanted), (Occur.MustNot, unwanted)])


def _any_word(searcher: tantivy.Searcher, field: str, spellings: frozenset[str]) -> Query | None:
    """Single terms, unlike a set of terms, let a conjunction skip through a common word."""
    return _any([_term(field, word) for word in spellings if searcher.doc_freq(field, word)])


@lru_cache(maxsize=32)
def _matching(field: str, expression: str) -> Query | None:
    try:
        return Query.regex_query(_SCHEMA, field, expression)
    except ValueError:  # its automaton is past tantivy's limit
        return None


def _term(field: str, value: str | int) -> Query:
    return Query.term_query(_SCHEMA, field, value, "basic")


def _joined(occur: Occur, queries: list[Query]) -> Query:
    return queries[0] if len(queries) == 1 else Query.boolean_query([(occur, q) for q in queries])


def _any(queries: list[Query]) -> Query | None:
    return _joined(Occur.Should, queries) if queries else None


class WordIndexWriter:
    """Writes the index of an unpublished generation: what the folder holds, or a clone.

    A write that fails, as on a full disk, raises `OSError`.
    """

    def __init__(self, folder: Path, start_from: WordIndex | None = None) -> None:
        folder.mkdir(exist_ok=True)
        if start_from:
            _clone(start_from.folder, folder)
        with _FailingAs(OSError):
            self._index = tantivy.Index(_SCHEMA, str(folder))
            self._index.config_reader(reload_policy="manual")
            self._writer = self._index.writer(heap_size=128_000_000, num_threads=1)

    def add(self, added: Iterable[Entry]) -> None:
        with _FailingAs(OSError):
            for rank, words, marks, record_words in added:
                document = tantivy.Document()
                document.add_unsigned(fields.RANK, rank)
                document.add_unsigned(fields.RECORD, (rank & _FORM_ID_MASK) >> PART_BITS)
                document.add_text(fields.WORDS, words)
                document.add_text(fields.MARKS, marks)
                if record_words:
                    document.add_text(fields.RECORD_WORDS, record_words)
                self._writer.add_document(document)

    def remove(self, record: int) -> None:
        with _FailingAs(OSError):
            self._writer.delete_documents_by_query(_term(fields.RECORD, record))

    def finish(self) -> None:
        with _FailingAs(OSError):
            self._writer.commit()
            self._writer.wait_merging_threads()
        del self._writer, self._index  # Windows cannot rename a folder with open files in it


def _clone(source: Path, target: Path) -> None:
    """Hard links are safe: tantivy replaces a file by renaming, and never writes into one.

    But Windows removes no link to a file that a reader has mapped, and old generations would stay.
    """
    place = shutil.copyfile if os.name == "nt" else os.link
    for path in source.iterdir():
        if path.suffix != ".lock":
            try:
                place(path, target / path.name)
            except OSError:
                shutil.copyfile(path, target / path.name)

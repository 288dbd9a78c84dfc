"""The tantivy index of the words of every form. It only picks candidates."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

import tantivy

from rubrika.store.forms import PART_BITS, FormRow

Entry = tuple[int, str, str, str]
"""What is indexed of one form, in plain values that are cheap to send between processes."""


def entries(forms: list[FormRow]) -> list[Entry]:
    return [(form.id, form.key, form.type, form.scheme) for form in forms if not form.respelled]


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_unsigned_field("form", fast=True)
    builder.add_unsigned_field("record", indexed=True)
    builder.add_text_field("words", tokenizer_name="whitespace", index_option="basic")
    builder.add_text_field("type", tokenizer_name="raw", index_option="basic")
    builder.add_text_field("scheme", tokenizer_name="raw", index_option="basic")
    return builder.build()


class WordIndex:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        index = tantivy.Index.open(str(folder))
        index.config_reader(reload_policy="manual")
        self._searcher = index.searcher()


class WordIndexWriter:
    """Writes the index of an unpublished generation: what the folder holds, or a clone."""

    def __init__(self, folder: Path, start_from: WordIndex | None = None) -> None:
        folder.mkdir(exist_ok=True)
        if start_from:
            _clone(start_from.folder, folder)
        self._index = tantivy.Index(_schema(), str(folder))
        self._index.config_reader(reload_policy="manual")
        self._writer = self._index.writer(heap_size=128_000_000, num_threads=1)

    def add(self, added: Iterable[Entry]) -> None:
        for form, words, entity_type, scheme in added:
            document = tantivy.Document()
            document.add_unsigned("form", form)
            document.add_unsigned("record", form >> PART_BITS)
            document.add_text("words", words)
            document.add_text("type", entity_type)
            document.add_text("scheme", scheme)
            self._writer.add_document(document)

    def remove(self, record: int) -> None:
        self._writer.delete_documents_by_term("record", record)

    def finish(self) -> None:
        self._writer.commit()
        self._writer.wait_merging_threads()


def _clone(source: Path, target: Path) -> None:
    """Hard links are safe: tantivy replaces a file by renaming, and never writes into one."""
    for path in source.iterdir():
        if path.suffix != ".lock":
            try:
                os.link(path, target / path.name)
            except OSError:
                shutil.copyfile(path, target / path.name)

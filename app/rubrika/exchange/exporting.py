"""Exports a store in any format."""

from dataclasses import dataclass
from datetime import datetime
from typing import BinaryIO, Literal, TypeGuard, get_args

from rubrika.errors import InputError
from rubrika.exchange.marc_export import WriteReport, stored_originals, stored_writer, write_records
from rubrika.exchange.rdf_export import write_rdf
from rubrika.language import Text
from rubrika.marc.encodings import canonical_encoding
from rubrika.marc.record import MarcFormat
from rubrika.settings import Settings
from rubrika.store.snapshot import Snapshot

ExportFormat = Literal["iso2709", "marcxml", "text", "turtle", "ntriples", "jsonld", "rdfxml"]
EXPORT_FORMATS: tuple[ExportFormat, ...] = get_args(ExportFormat)
MARC_FORMATS: tuple[MarcFormat, ...] = get_args(MarcFormat)

_NO_FORMAT = Text(
    "Нет формата «{format}». Есть: {known}.", 'There is no format "{format}". Known: {known}.'
)
_RDF_IS_UTF8 = Text("RDF записывается только в UTF-8.", "RDF is written in UTF-8 only.")


@dataclass(frozen=True)
class ExportOptions:
    format: ExportFormat
    encoding: str | None = None
    scheme: str | None = None
    since: datetime | None = None
    """Only the records written after this moment, deletions included."""
    full: bool = True
    """With private fields. RDF never has them."""
    substitute: bool = False

    def __post_init__(self) -> None:
        if self.format not in EXPORT_FORMATS:
            raise InputError(_NO_FORMAT.format(format=self.format, known=", ".join(EXPORT_FORMATS)))
        if (
            self.encoding
            and canonical_encoding(self.encoding) != "utf-8"
            and not is_marc(self.format)
        ):
            raise InputError(_RDF_IS_UTF8)


def is_marc(format: str) -> TypeGuard[MarcFormat]:
    return format in MARC_FORMATS


def export(
    snapshot: Snapshot, out: BinaryIO, options: ExportOptions, settings: Settings
) -> WriteReport:
    """Streams the export in constant memory. After an error, what was written must be dropped."""
    format, scheme = options.format, options.scheme
    if scheme:
        snapshot.records.scheme(scheme)
    if not is_marc(format):
        write_rdf(snapshot, out, format, settings, scheme=scheme, since=options.since)
        return WriteReport()
    return write_records(
        stored_originals(snapshot, scheme, options.since),
        stored_writer(snapshot, format, scheme, options.encoding, options.substitute),
        out,
        hide=None if options.full else snapshot.reading.private,
    )

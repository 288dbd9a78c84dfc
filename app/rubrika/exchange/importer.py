"""Imports files into one scheme of a store, as one change."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

from rubrika.editing.batch import DEFAULT_LANGUAGE
from rubrika.editing.deletion import notice_of_deletion
from rubrika.editing.sync.conflicts import label_of
from rubrika.errors import NotFoundError
from rubrika.exchange.conversion.reading import read
from rubrika.exchange.import_report import ImportReport
from rubrika.exchange.intake import Intake
from rubrika.exchange.renumbering import renumbered
from rubrika.language import Text
from rubrika.marc.reading import Source
from rubrika.marc.record import Entry, Notice, Record, Rejection
from rubrika.settings import Settings
from rubrika.skos.uris import DEFAULT_SCHEME, checked_scheme, record_path
from rubrika.store.change import Change
from rubrika.store.ledger.records import Records, Scheme
from rubrika.store.ledger.versions import DamagedRecordError
from rubrika.store.store import Store

_ALWAYS_RETIRED = 5
"""In a small scheme any deletion is a large share: this many may go, if no more than half."""
_TYPED_BY_HAND = 10
"""A text file of no more records than this is more likely someone's correction than an export."""

_READING = Text("Чтение записей", "Reading records")
_STRICT = Text(
    "Отклонено записей: {count}. С --strict ничего не загружено.",
    "Rejected records: {count}. With --strict, nothing was imported.",
)
_REPLACE_REJECTED = Text(
    "Отклонено записей: {count}, и --replace исключил бы их как отсутствующие. Ничего не "
    "загружено. Исправьте их или добавьте --force.",
    "Rejected records: {count}, and --replace would retire them as missing. Nothing was imported. "
    "Mend them, or add --force.",
)
_REPLACE_MANY = Text(
    "--replace исключил бы записей: {count} из {total}. Возможно, выгрузка неполная. Ничего не "
    "загружено. Если так и задумано, добавьте --force.",
    "--replace would retire {count} of {total} records. The export may be incomplete. Nothing was "
    "imported. If that is meant, add --force.",
)
_USE_EDIT = Text(
    "Загрузка считается выгрузкой из АБИС, и следующая выгрузка заменит эти записи. Свои правки "
    "сохраняйте командой rubrika edit: их загрузка не отменит.",
    "An import counts as the library system's export, and the next one will replace these records. "
    "Save your own corrections with rubrika edit: no import reverts those.",
)
_PRIVATE_KEPT = Text(
    "В файле совсем нет служебных полей, поэтому сохранённые оставлены (записей: {count}). Стереть "
    "их: --force.",
    "The file has no private fields at all, so the stored ones were kept (records: {count}). To "
    "erase them: --force.",
)
_TOLD_APART = Text(
    "Записи без 001 с уже известным заголовком, но с другими сведениями добавлены как новые: "
    "{ids}. Если это те же записи, слейте их: rubrika merge.",
    "Records without 001 that have a known heading but other particulars were added as new: {ids}. "
    "If they are the same records, merge them: rubrika merge.",
)
_RENUMBERED = Text(
    "Похоже, созданная здесь запись {id} вернулась под номером {twin}; больше она не выгружается. "
    "Если это она: rubrika merge {id} {twin}. Если нет: rubrika settle {id} --keep ours.",
    "Record {id}, made here, seems to have come back as {twin}, and is no longer sent. If it is "
    "that one: rubrika merge {id} {twin}. If not: rubrika settle {id} --keep ours.",
)
_ENCODING_FOLLOWS = Text(
    "Кодировка выгрузки схемы {scheme} теперь {encoding}.",
    "The export encoding of the scheme {scheme} is now {encoding}.",
)


@dataclass(frozen=True)
class ImportOptions:
    scheme: str = DEFAULT_SCHEME
    encoding: str | None = None
    replace: bool = False
    """The input is the whole scheme: retire what it lacks."""
    strict: bool = False
    dry_run: bool = False
    force: bool = False
    """Take every incoming record as it is, and let `replace` retire any number."""
    max_retired_share: float = Settings.max_retired_share
    author: str = ""


def import_records(store: Store, sources: Iterable[Source], options: ImportOptions) -> ImportReport:
    """Adds and replaces by id. A file that cannot be used raises `InputError`; nothing changes."""
    report = ImportReport(checked_scheme(options.scheme), dry_run=options.dry_run)
    items = read(
        sources,
        expect="authority",
        encoding=options.encoding,
        allow_empty=not options.replace,
        progress=lambda done, total: store.progress(_READING, done, total),
        stored=partial(_stored, store, options.scheme),
    )
    entries = _entries(items, report)
    first = next(entries, None)  # so that a wrong file is refused before a store is made for it
    if first is None:
        return report
    with ExitStack() as stack:
        target = store
        if options.dry_run and not store.exists():
            scratch = stack.enter_context(tempfile.TemporaryDirectory())
            target = stack.enter_context(closing(Store(Settings(Path(scratch)))))
        change = stack.enter_context(target.change())
        open_scheme(change, options.scheme, first.original.encoding)
        if not options.dry_run:
            change.derive_while_writing()
        intake = Intake(change, report, force=options.force)
        files: dict[str, None] = {}
        for entry in chain([first], entries):
            intake.take(entry)
            files[entry.file] = None
        report.refusal = intake.finish(is_whole=options.replace)
        if options.dry_run or not report.refusal:
            intake.settle()
            twins = [] if options.force else renumbered(change, report, intake.seen)
            for stored, twin in twins:
                intake.edited.renumber(stored, twin)
                words = _RENUMBERED.format(id=stored.id, twin=twin.id)
                report.notices.append(Notice(words, first.file))
            if options.strict and report.rejected:
                report.refusal = _STRICT.format(count=len(report.rejected))
            elif options.replace:
                too_many = _replace(change, intake, report, options)
                report.refusal = report.refusal or too_many
        if not report.refusal:
            remarks = _remarks(change, intake, report, is_typed=first.original.format == "text")
            report.notices += [Notice(remark, first.file) for remark in remarks]
        if options.dry_run:
            return report
        if report.refusal:
            report.forget_writes()
        else:
            names = ", ".join(Path(name).name for name in list(files)[:5])
            detail = names + ("…" if len(files) > 5 else "")
            report.change = change.commit("import", detail, options.author)
    return report


def _stored(store: Store, scheme: str, record_id: str) -> Record | None:
    try:
        with store.ledger() as db:
            found = Records(db).at(record_path(scheme, record_id))
        return found.record() if found and found.version.kind != "withdrawn" else None
    except NotFoundError:
        return None
    except DamagedRecordError:  # it keeps its id, and this very import may repair it
        return Record("", ())


def open_scheme(change: Change, name: str, encoding: str) -> None:
    """Makes the scheme if it is new. Its first records, unless undone, set its export encoding."""
    scheme = change.records.schemes().get(name)
    if scheme is None:
        change.put_scheme(Scheme(name, DEFAULT_LANGUAGE, encoding))
    elif scheme.encoding != encoding and not next(change.records.all(name), None):
        change.put_scheme(scheme._replace(encoding=encoding))


def _remarks(
    change: Change, intake: Intake, report: ImportReport, is_typed: bool
) -> Iterator[Text]:
    if encoding := _follow_encoding(change, intake, report.scheme):
        yield _ENCODING_FOLLOWS.format(scheme=report.scheme, encoding=encoding)
    if report.private_kept:
        yield _PRIVATE_KEPT.format(count=report.private_kept)
    if ids := intake.namesakes.told_apart:
        yield _TOLD_APART.format(ids=", ".join(ids[:20]) + ("…" if ids[20:] else ""))
    if is_typed and report.updated and report.read <= _TYPED_BY_HAND and not intake.reread:
        yield _USE_EDIT


def _follow_encoding(change: Change, intake: Intake, name: str) -> str | None:
    """If the import that set the export encoding had misread its file, sets the right one."""
    scheme = change.records.scheme(name)
    for (number, old, new), _ in intake.reread.most_common(1):
        first = next(change.records.all(name))
        is_first = any(each.change == number for each in change.records.history(first.path))
        if is_first and scheme.encoding == old != new:
            change.put_scheme(scheme._replace(encoding=new))
            return new
    return None


def _entries(items: Iterable[Entry | Rejection | Notice], report: ImportReport) -> Iterator[Entry]:
    for item in items:
        if isinstance(item, Entry):
            yield item
        elif isinstance(item, Rejection):
            report.rejected.append(item)
        else:
            report.notices.append(item)


def _replace(
    change: Change, intake: Intake, report: ImportReport, options: ImportOptions
) -> Text | None:
    """Retires what the input lacks, or says why not. A dry run lists it either way."""
    present = change.records.present_paths(options.scheme)
    edited = {
        stored.path: stored
        for stored in change.records.edited(options.scheme)
        if stored.path not in intake.seen and intake.edited.is_unsettled(stored)
    }
    # What was made here and has not come back is not missing, whatever is forced.
    spared = {
        path: stored
        for path, stored in edited.items()
        if not (options.force and stored.base and stored.version.kind == "present")
    }
    missing = [path for path in present if path not in intake.seen and path not in spared]
    total = len(present) - report.added
    allowed = max(total * options.max_retired_share, min(_ALWAYS_RETIRED, total / 2))
    refusal = None
    if report.rejected and not options.force:
        refusal = _REPLACE_REJECTED.format(count=len(report.rejected))
    elif len(missing) > allowed and not options.force:
        refusal = _REPLACE_MANY.format(count=len(missing), total=total)
    if refusal and not options.dry_run:
        return refusal
    for stored in spared.values():
        intake.edited.miss(stored)
    for stored in filter(None, map(change.records.at, missing)):
        if not options.dry_run:
            change.put(stored.path, notice_of_deletion(change, stored))
        report.count(stored.id, "deleted")
        report.name("retired", stored.id, partial(label_of, stored))
    return refusal

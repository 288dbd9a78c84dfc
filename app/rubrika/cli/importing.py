"""`rubrika import`."""

from datetime import datetime
from pathlib import Path

import click

from rubrika.cli.input_report import MORE, SHOWN, note_input
from rubrika.cli.invocation import (
    DONE,
    DONE_WITH_FAULTS,
    FILE,
    NOTHING_DONE,
    Invocation,
    encoding_option,
    invoked,
    json_option,
)
from rubrika.errors import OutputError
from rubrika.exchange.import_report import ImportReport
from rubrika.exchange.importing import ImportOptions, import_records
from rubrika.language import Text
from rubrika.marc.rejects import save_rejections
from rubrika.skos.uris import DEFAULT_SCHEME

ACTIONS = {
    "added": Text("добавлено", "added"),
    "updated": Text("обновлено", "updated"),
    "deleted": Text("исключено", "deleted"),
}
_SAVED = Text(
    "Отклонённые записи сохранены в {path}. Исправьте их и загрузите этот файл.",
    "The rejected records are saved in {path}. Mend them and import that file.",
)


@click.command("import")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--scheme", default=DEFAULT_SCHEME, metavar="S", help="В какую схему / The scheme.")
@encoding_option
@click.option(
    "--replace",
    is_flag=True,
    help="Исключить записи, которых нет в файлах / Retire what the input lacks.",
)
@click.option(
    "--strict", is_flag=True, help="Всё или ничего / Change nothing if a record is rejected."
)
@click.option("--dry-run", is_flag=True, help="Только показать / Show what would change.")
@click.option(
    "--force",
    is_flag=True,
    help="Снять защиту --replace и 005 / Lift the guards on --replace and 005.",
)
@click.option(
    "--rejected",
    type=FILE,
    metavar="DIR",
    help="Папка для отклонённых записей / Folder for rejected records.",
)
@click.option(
    "--base-uri", metavar="U", help="Базовый адрес нового хранилища / A new store's base URI."
)
@json_option
@invoked("base_uri")
def import_(
    invocation: Invocation,
    files: tuple[str, ...],
    scheme: str,
    encoding: str | None,
    rejected: Path | None,
    as_json: bool,
    **switches: bool,
) -> int:
    """Загрузить записи / Import files, folders, archives or -."""
    share = invocation.settings.max_retired_share
    options = ImportOptions(scheme, encoding, max_retired_share=share, **switches)
    report = import_records(invocation.store, files, options)
    note_input(invocation, report.notices, report.rejected)
    for skipped in report.skipped[:SHOWN]:
        invocation.note(Text("Пропущена {why}", "Skipped: {why}").format(why=skipped.reason))
    saved = _save_rejected(invocation, report, rejected or Path())
    if as_json:
        invocation.say_json({**report.as_json(invocation.language), "rejected_files": saved})
    elif not report.refusal:
        say_summary(invocation, report)
    if report.refusal:
        invocation.note(report.refusal)
        return NOTHING_DONE
    return DONE_WITH_FAULTS if report.rejected else DONE


def _save_rejected(invocation: Invocation, report: ImportReport, folder: Path) -> list[str]:
    if report.dry_run or not report.rejected:
        return []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        paths = save_rejections(
            report.rejected, folder / f"rejected-{datetime.now():%Y%m%d-%H%M%S}"
        )
    except (OutputError, OSError) as error:
        invocation.note(getattr(error, "text", str(error)))  # the import itself is done
        return []
    for path in paths:
        invocation.note(_SAVED.format(path=path.absolute()))
    return [str(path.absolute()) for path in paths]


def say_summary(invocation: Invocation, report: ImportReport) -> None:
    invocation.say(
        Text(
            "Прочитано записей: {read} (схема {scheme})", "Records read: {read} (scheme {scheme})"
        ).format(read=report.read, scheme=report.scheme)
    )
    always = [
        (ACTIONS["added"], report.added),
        (ACTIONS["updated"], report.updated),
        (Text("без изменений", "unchanged"), report.unchanged),
        (ACTIONS["deleted"], report.deleted),
    ]
    unusual = [
        (Text("  из них не было в выгрузке", "  of them, missing from the input"), report.retired),
        (
            Text("пропущено как более старые (см. --force)", "skipped as older (see --force)"),
            len(report.skipped),
        ),
        (Text("с повторным 001 (сохранены)", "with a repeated 001 (kept)"), report.duplicates),
        (Text("без 001 (идентификатор присвоен)", "without 001 (given an id)"), report.without_id),
        (Text("отклонено", "rejected"), len(report.rejected)),
    ]
    for name, number in always + [line for line in unusual if line[1]]:
        invocation.say(f"  {name.say(invocation.language)}: {number}")
    if report.dry_run:
        for record_id, action in report.touched[:SHOWN]:
            invocation.say(f"    {record_id}: {ACTIONS[action].say(invocation.language)}")
        if (more := report.added + report.updated + report.deleted - SHOWN) > 0:
            invocation.say(MORE.format(count=more))
        invocation.say(
            Text("Это проба: ничего не изменено.", "This was a dry run: nothing changed.")
        )
    elif report.change is None:
        invocation.say(Text("Хранилище не изменилось.", "The store did not change."))

"""Importing, exporting and editing, as a user types them."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.records import CASES, typed
from tests.running import COMMAND, environment, rubrika, serving

GOOD = typed("001 1 | 250 $aФизика", "001 2 | 250 $aНатурфилософия", "001 3 | 250 $aХимия")


@pytest.fixture
def file():
    Path("мой файл.txt").write_text(GOOD, "utf-8")
    return "мой файл.txt"


def test_the_summary_is_in_russian_by_default(file):
    result = subprocess.run([*COMMAND, "import", file], capture_output=True, encoding="utf-8")
    assert (result.returncode, result.stdout.splitlines()[:2]) == (
        0,
        ["Прочитано записей: 3 (схема main)", "  добавлено: 3"],
    )
    assert "UTF-8" in result.stderr
    assert Path("rubrika-store/records.sqlite").is_file()


def test_a_broken_record_is_saved_and_the_rest_loads(file):
    records = rubrika("convert", file, "--format", "iso2709", text=False).stdout.split(b"\x1d")
    broken = records[1][:30] + b"\x1d"
    Path("broken.iso").write_bytes(records[0] + b"\x1d" + broken + records[2] + b"\x1d")
    result = rubrika("import", "broken.iso", "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["added"]) == (1, 2)
    assert [(r["file"], r["position"]) for r in report["rejected"]] == [("broken.iso", 2)]
    assert Path(report["rejected_files"][0]).read_bytes() == broken
    assert "broken.iso, record 2 was rejected" in result.stderr
    assert rubrika("import", "broken.iso", "--strict", "--store", "other").returncode == 2


@pytest.mark.parametrize("content", [None, b"", b"%PDF-1.7\n", "Просто письмо.\n".encode()])
def test_a_file_that_is_no_authority_file_changes_nothing(content):
    if content is not None:
        Path("wrong.iso").write_bytes(content)
    result = rubrika("import", "wrong.iso")
    assert (result.returncode, result.stdout) == (2, "")
    assert "wrong.iso" in result.stderr
    assert not Path("rubrika-store").exists()


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("nlr-catalogue-cp1251.iso", "rubrika link"),
        ("marc21-line-separated.mrc", "MARC 21"),
        ("irbis-catalogue.txt", "IRBIS"),
    ],
)
def test_wrong_files_are_named_for_what_they_are(samples, name, said):
    result = rubrika("import", samples / name)
    assert result.returncode == 2
    assert said in result.stderr


@pytest.mark.parametrize(
    "name", ["nlr-catalogue-cp1251.iso", "nlr-catalogue-koi8.iso", "cyrillic-leader.iso"]
)
def test_convert_gives_iso_2709_back_as_it_came(samples, name):
    assert (
        rubrika("convert", samples / name, "--format", "iso2709", "-o", "out.iso").returncode == 0
    )
    assert Path("out.iso").read_bytes() == (samples / name).read_bytes()


def test_standard_input_and_options_before_the_command():
    assert rubrika("--store", "s", "import", "-", stdin=GOOD).returncode == 0
    assert "Натурфилософия" in rubrika("export", "--format", "text", "--store", "s").stdout


def test_an_export_that_fails_leaves_the_old_file():
    rubrika("import", "-", stdin=typed("001 1 | 210 $a«Заря»"))
    Path("out.iso").write_text("old")
    arguments = ("export", "--format", "iso2709", "--encoding", "koi8-r", "-o", "out.iso")
    result = rubrika(*arguments)
    assert (result.returncode, Path("out.iso").read_text()) == (2, "old")
    assert "Record 1: field 210" in result.stderr
    result = rubrika(*arguments, "--substitute")
    assert (result.returncode, "was written as" in result.stderr) == (0, True)


def test_edit_look_back_and_undo(file):
    rubrika("import", file)
    assert rubrika("merge", "2", "1").returncode == 0
    assert "  + 450 ##$aНатурфилософия" in rubrika("history", "1").stdout
    assert rubrika("delete", "3", "--replaced-by", "1").returncode == 0
    assert rubrika("delete", "3").returncode == 2
    assert "delete 3" in rubrika("undo").stdout
    changes = json.loads(rubrika("history", "--json").stdout)["changes"]
    assert [change["action"] for change in changes] == ["import", "merge", "delete", "undo"]
    since = rubrika("export", "--format", "text", "--since", changes[2]["time"]).stdout
    assert [line for line in since.splitlines() if line.startswith("001")] == ["001 3", "001 1"]


def test_backup_rebuild_and_scheme(file):
    rubrika("import", file)
    Path("restored").mkdir()
    assert rubrika("backup", "restored/records.sqlite").returncode == 0
    assert (
        rubrika("rebuild", "--base-uri", "https://example.org/a", store="restored").returncode == 0
    )
    assert (
        "<https://example.org/a/id/main/1>"
        in rubrika("export", "--format", "ntriples", store="restored").stdout
    )
    assert rubrika("scheme", "main", "--encoding", "windows-1251").stdout == (
        "main: language ru, export encoding cp1251\n"
    )


@pytest.mark.parametrize(
    "command", [("export", "--format", "text"), ("undo",), ("backup", "b"), ("rebuild",)]
)
def test_without_a_store_the_way_to_one_is_shown(command):
    result = rubrika(*command)
    assert (result.returncode, "rubrika import FILE" in result.stderr) == (2, True)
    assert not list(Path().iterdir())


def test_a_record_cannot_drive_the_terminal():
    result = rubrika("import", "-", "--dry-run", stdin=typed("001 a\x1b[2Jb | 250 $aТема"))
    assert "\x1b" not in result.stdout + result.stderr
    assert "a\\x1b[2Jb" in result.stdout


def test_progress_shows_on_a_terminal():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    subprocess.run(
        [*COMMAND, "import", CASES / "typed.txt"],
        stderr=theirs,
        stdout=subprocess.DEVNULL,
        env=environment(lang="en"),
    )
    shown = os.read(ours, 10_000).decode()
    os.close(ours)
    os.close(theirs)
    assert "\rBuilding the graph and indexes…" in shown


def test_a_port_in_use_is_a_clear_error():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = rubrika("serve", "--port", taken.getsockname()[1])
    assert (result.returncode, "--port" in result.stderr) == (2, True)


def test_the_demo_leaves_the_library_store_alone(file):
    rubrika("import", file, store="own")
    result = rubrika("demo", "--port", 0, "--store", "own")
    assert (result.returncode, "other records" in result.stderr) == (2, True)
    with serving(Path("demo").absolute(), command=(*COMMAND, "demo")) as server:
        assert "[broader-loop" in server.log.read_text("utf-8")
        (hit, *_) = server.get("/api/lookup?q=Бизнес").json()["hits"]
        assert hit["uri"].startswith(f"http://localhost:{server.base_url.port}/id/")


def test_convert_saves_the_records_that_it_rejects():
    Path("in.txt").write_text(GOOD + typed("001 4 | 25 ##$aОптика"), "utf-8")
    result = rubrika("convert", "in.txt", "--format", "marcxml", "--rejected", "bad")
    (saved,) = Path("bad").iterdir()
    assert (result.returncode, saved.read_text("utf-8")) == (1, "001 4\n25 ##$aОптика\n")


def test_a_slip_in_a_flag_cannot_harm_the_store(file):
    rubrika("import", file)
    result = rubrika("export", "--format", "text", "-o", "rubrika-store/records.sqlite")
    assert (result.returncode, "a store's own file" in result.stderr) == (2, True)
    result = rubrika("import", file, "--base-uri", "https://example.org")
    assert (result.returncode, "rebuild --base-uri" in result.stderr) == (2, True)
    assert rubrika("import", file, "--base-uri", "http://localhost:8000/").returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has names in no encoding")
def test_a_file_name_that_is_not_utf8():
    name = os.fsdecode("файл.txt".encode("cp1251"))
    Path(name).write_text(GOOD, "utf-8")
    assert json.loads(rubrika("import", name, "--json").stdout)["added"] == 3


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe as another error")
def test_a_reader_that_leaves_early_changes_no_exit_code_and_loses_no_rejected_record():
    Path("in.txt").write_text(typed("001 1 | 250 $aФизика | 550 $aНет", "001 2 | 250 ^aХ"), "utf-8")
    Path("books.txt").write_text(
        "LDR 00000nam##2200000###450#\n001 b\n200 1#$aКнига\n606 ##$39$aНет\n", "utf-8"
    )
    commands = ["import in.txt", "check", "check --format json", "link books.txt"]
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as gone:
        codes = [
            subprocess.call([*COMMAND, *line.split()], stdout=gone, stderr=gone, env=environment())
            for line in (*commands, "export --format text")
        ]
    assert codes == [1, 1, 1, 1, 0]
    assert [path.read_text("utf-8") for path in Path().glob("rejected-*")] == ["001 2\n250 ^aХ\n"]

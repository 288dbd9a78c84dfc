from pathlib import Path

import pytest

from rubrika.errors import InputError
from rubrika.settings import load_settings


def test_a_flag_goes_before_a_variable_and_that_before_the_file(monkeypatch):
    Path("rubrika.toml").write_text('port = 1\nworkers = 2\nhost = "::1"', "utf-8-sig")
    monkeypatch.setenv("RUBRIKA_PORT", "2")
    monkeypatch.setenv("RUBRIKA_WORKERS", "3")
    settings = load_settings(port=3, host=None)
    assert (settings.port, settings.workers, settings.host) == (3, 3, "::1")


def test_settings_reach_a_child_process_as_they_are(tmp_path, monkeypatch):
    config = tmp_path / "etc" / "site.toml"
    config.parent.mkdir()
    config.write_text(
        'store = "data"\nprivate_fields = []\n[schemes.nlr]\nprofile = "none"', "utf-8"
    )
    settings = load_settings(config)
    assert (settings.store, settings.for_scheme("nlr", "profile")) == (
        tmp_path / "etc" / "data",
        "none",
    )
    for name, value in settings.as_environment().items():
        monkeypatch.setenv(name, value)
    assert load_settings() == settings


@pytest.mark.parametrize(
    "line", ["prot = 1", 'port = "many"', "port = -1", 'lang = "de"', "token = 12345", "port ="]
)
def test_a_wrong_setting_names_its_file(line):
    Path("rubrika.toml").write_text(line, "utf-8")
    with pytest.raises(InputError, match=r"rubrika\.toml") as caught:
        load_settings()
    assert "12345" not in str(caught.value)

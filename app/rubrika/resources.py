"""Finds `ontology/`, `mappings/`, `sparql/` and `data/`, in a wheel or in a checkout."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]


def resource(relative: str) -> Path:
    """The path of a shipped file or folder, such as `data/demo.txt`."""
    return _ROOT / relative


@cache
def mapping(name: str) -> dict[str, Any]:
    """The table in `mappings/{name}.toml`. It is shared: do not change it."""
    return tomllib.loads(resource(f"mappings/{name}.toml").read_text(encoding="utf-8"))


@cache
def query_text(name: str) -> str:
    """The query in `sparql/{name}.rq`."""
    return resource(f"sparql/{name}.rq").read_text(encoding="utf-8")

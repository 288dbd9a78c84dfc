"""A JSON object that ends with a list too long to hold."""

import json
from collections.abc import Iterable, Mapping
from typing import BinaryIO


def write_json(
    out: BinaryIO, head: Mapping[str, object], key: str, items: Iterable[object]
) -> None:
    """The keys of `head`, which has at least one, then `key` with an item on each line."""
    opening = json.dumps(head, ensure_ascii=False, indent=2).removesuffix("\n}")
    out.write(f'{opening},\n  "{key}": ['.encode(errors="replace"))
    for number, item in enumerate(items):
        line = json.dumps(item, ensure_ascii=False)
        out.write(f"{',' if number else ''}\n    {line}".encode(errors="replace"))
    out.write(b"\n  ]\n}\n")

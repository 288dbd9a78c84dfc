"""The example queries in `sparql/examples/`."""

import re
from functools import cache
from typing import NamedTuple

from rubrika.language import Text
from rubrika.resources import query_text, resource

_TITLE = re.compile(r"^# (ru|en): (.+)$", re.MULTILINE)


class Example(NamedTuple):
    name: str
    title: Text
    query: str


@cache
def examples() -> tuple[Example, ...]:
    """In the order of their names. Each file opens with `# ru:` and `# en:` titles."""
    names = sorted(path.stem for path in resource("sparql/examples").glob("*.rq"))
    queries = {name: query_text(f"examples/{name}") for name in names}
    return tuple(
        Example(name, Text(**dict(_TITLE.findall(query))), query) for name, query in queries.items()
    )

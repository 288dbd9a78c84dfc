"""The B-tree indexes over every form of every heading. They only pick candidates."""

import sqlite3

from rubrika.store.forms import FormRow, id_range


class HeadingIndex:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def of_record(self, record: int) -> list[FormRow]:
        rows = self._db.execute("SELECT * FROM forms WHERE id BETWEEN ? AND ?", id_range(record))
        return list(map(FormRow._make, rows))

    def counts(self) -> dict[tuple[str, str, str], int]:
        """How many records there are of each scheme, entity type and standing."""
        rows = self._db.execute(
            "SELECT scheme, type, standing, count(*) FROM entities GROUP BY 1, 2, 3"
        )
        return {row[:3]: row[3] for row in rows}

"""Small files made in memory, and what reading them gives."""

import io

from rubrika.marc.reading import Stream, parse, parse_text, read
from rubrika.marc.record import Entry, Notice, Rejection
from rubrika.marc.writing import Writer, original_of

PERSON = parse_text(
    "LDR 00000nx##a2200000###450#\n001 RU\\TEST\\1\n100 ##$a20240115arusy0102####ca0\n"
    "200 #1$aИванов$bИ. П.$gИван Петрович\n400 #1$5e$aПетров$bИ."
)
PLACE = parse_text("001 2\n215 ##$aТомск, город\n515 ##$5g$aТомская область")
TOPIC = parse_text("001 3\n250 ##$aЖелезные дороги$xИстория")
THREE = [PERSON, PLACE, TOPIC]


def written(records, format="iso2709", encoding="utf-8", **options):
    """A file of the records, with field 100 left as it is."""
    writer = Writer(format, encoding, **options)
    body = [writer.record(original_of(r)._replace(encoding=encoding), r) for r in records]
    return writer.start() + b"".join(body) + writer.end()


def heading(text, encoding, general=None):
    """One ISO 2709 record that has little but this heading."""
    declaration = f"100 ##$a20240115arusy{general}####ca0\n" if general else ""
    return written([parse_text(f"001 1\n{declaration}250 ##$a{text}")], encoding=encoding)


class Result:
    def __init__(self, *sources, expect="any", **options):
        streams = [Stream("in", io.BytesIO(s)) if isinstance(s, bytes) else s for s in sources]
        items = list(read(streams, expect=expect, **options))
        self.entries = [item for item in items if isinstance(item, Entry)]
        self.rejections = [item for item in items if isinstance(item, Rejection)]
        self.notices = [item.text.en for item in items if isinstance(item, Notice)]
        self.reasons = [rejection.reason.en for rejection in self.rejections]
        self.records = [entry.record for entry in self.entries]
        self.encodings = [entry.original.encoding for entry in self.entries]
        self.fields = fields(self.records)
        assert [parse(entry.original) for entry in self.entries] == self.records


def fields(records):
    return [record.fields for record in records]


def clean(*sources, **options):
    """The fields of each record of a file that must have no rejections."""
    result = Result(*sources, **options)
    assert result.reasons == []
    return result.fields

"""What kind of record this is: RUSMARC of either sort, or something that only resembles it."""

import re
from collections.abc import Sequence
from typing import Literal

from rubrika.marc.charset import has_bibliographic_layout
from rubrika.marc.lenience import AUTHORITY_LEADER, BIBLIOGRAPHIC_LEADER
from rubrika.marc.record import Field, Record

Kind = Literal["authority", "bibliographic", "marc21", "irbis"]

_BIBLIOGRAPHIC_TYPES = "abcdefgijklmr"
_MARC21_HEADINGS = frozenset(("100", "110", "111", "130", "148", "150", "151", "155", "180"))
_WORDS = re.compile(r"\D*[^\W\d]{3}")
_DATES_OF_PUBLICATION = re.compile(r".{8}[a-lu][\d ]{4}")
_EXTENT = re.compile(r"\d+\]?\s*\w{1,3}\.")


def kind_of(record: Record) -> Kind:
    """Told by the leader where that settles it, and otherwise by the fields."""
    leader, fields = record.leader, record.fields
    if leader[6] in "xy":
        for field in fields:
            if "200" <= field.tag < "300" and field.tag != "245":
                return "authority"
    if _is_marc21(record):
        return "marc21"
    if any(field.tag == "920" and field.first("a").startswith("ATHR") for field in fields):
        return "authority" if leader[6] in "xyz" else "irbis"
    if leader[6].lower() in "xyz":
        return "authority"
    if leader[6].lower() in _BIBLIOGRAPHIC_TYPES or describes_publication(fields):
        return "bibliographic"
    return "authority"


def _is_marc21(record: Record) -> bool:
    tags = {field.tag for field in record.fields}
    general = record.first("100")
    if "200" in tags or (general and general.first("a")[:6].isdigit()):
        return False
    if len(record.control("008")) >= 30:
        return True
    if "245" in tags:
        return record.leader[6] not in "xyz" or any(
            field.tag == "245" and field.indicators.isdigit() for field in record.fields
        )
    return not any("200" < tag < "300" and tag != "260" for tag in tags) and any(
        field.tag in _MARC21_HEADINGS and _WORDS.match(field.first("a")) for field in record.fields
    )


def describes_publication(fields: Sequence[Field]) -> bool:
    """Whether fields with no leader to say so are a catalogue record: a title and more."""
    title = next((field for field in fields if field.tag == "200"), None)
    if title is None:
        return False
    if title.first("e"):
        return True
    for field in fields:
        value = field.first("a")
        if field.tag == "100" and has_bibliographic_layout(value):
            if _DATES_OF_PUBLICATION.match(value):
                return True
        elif field.tag == "210":
            if not field.first("f") and re.search(r"\d{4}", field.first("d")):
                return True
        elif field.tag == "215":
            if _EXTENT.match(value):
                return True
        elif "600" <= field.tag < "610" or "700" <= field.tag < "730":
            # A person's name has a blank first indicator; a title has a blank second one.
            if title.indicators in ("0 ", "1 ") and not (title.first("b") or field.first("7")):
                return True
    return False


def leader_for(fields: Sequence[Field]) -> str:
    """The leader of a record that came without one."""
    return BIBLIOGRAPHIC_LEADER if describes_publication(fields) else AUTHORITY_LEADER


def whole_leader(record: Record) -> str:
    """The leader with what other software relies on filled in: status, type and the constants."""
    leader = record.leader
    if " " in leader[5:7]:
        default = leader_for(record.fields)
        codes = "".join(leader[n].strip() or default[n] for n in (5, 6))
        leader = leader[:5] + codes + leader[7:]
    length, base = (n if n.isdigit() else "00000" for n in (leader[:5], leader[12:17]))
    ending = leader[20:] if leader[20:23] in ("450", "45 ") else "450 "
    return f"{length}{leader[5:10]}22{base}{leader[17:20]}{ending}"

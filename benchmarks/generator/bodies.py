"""Bodies with their units and earlier names, meetings (210) and trademarks (216)."""

from benchmarks.generator.drafts import Forms, Workbench
from benchmarks.generator.morphology import capital
from benchmarks.generator.persons import LAST_YEAR
from rubrika.marc.record import Field, Subfield

_DIRECT, _MEETING = "02", "12"


def add_body(bench: Workbench) -> None:
    draft = bench.start(lambda: body(bench))
    if earlier := bench.pick("bodies", 0.2):
        bench.link(draft, "a", earlier)
        draft.fields.append(
            Field("300", "0 ", (("a", f"Название с {bench.between(1918, LAST_YEAR)} года."),))
        )
    bench.keep("bodies", draft)


def add_unit(bench: Workbench) -> None:
    """A subordinate body, one or two levels down."""
    unit = bench.pick("units", 0.25)
    parent = unit or bench.pick("bodies")
    if not parent:
        add_body(bench)
        return
    above = parent.heading.subfields

    def propose() -> Forms:
        name = f"{bench.words.word('bodies.units')} {bench.words.genitive_phrase()}"
        return Forms(
            Field("210", _DIRECT, (*above, ("b", name))),
            [
                Field("410", _DIRECT, (("a", name), ("c", above[0][1]))),
                Field("410", _DIRECT, (("a", _acronym(above[0][1])), ("b", name))),
            ],
        )

    draft = bench.start(propose)
    bench.link(draft, "g", parent)
    if unit:
        bench.finish(draft)
    else:
        bench.keep("units", draft)


def add_meeting(bench: Workbench) -> None:
    def propose() -> Forms:
        words = bench.words
        kind = words.meeting_kind()
        name = f"{words.meeting_scope().nominative[kind.gender]} {kind.nominative}"
        theme = f"«{capital(words.noun().nominative)} {words.genitive_phrase()}»"
        session = (
            ("d", str(bench.between(1, 25))),
            ("f", str(bench.between(1960, LAST_YEAR))),
            ("e", words.word("places.cities")),
        )
        return Forms(
            Field("210", _MEETING, (("a", f"{theme}, {name}"), *session)),
            [Field("410", _MEETING, (("a", f"{capital(name)} на тему {theme}"), *session))],
        )

    bench.finish(bench.start(propose))


def add_trademark(bench: Workbench) -> None:
    def propose() -> Forms:
        return Forms(
            Field("216", "  ", (("a", bench.words.river()), ("c", bench.words.word("works.goods"))))
        )

    draft = bench.start(propose)
    if owner := bench.pick("bodies"):
        bench.link(draft, "z", owner)
    bench.finish(draft)


def body(bench: Workbench) -> Forms:
    words = bench.words
    kind = words.body_kind()
    attribute = words.body_attribute().nominative[kind.gender]
    place: tuple[Subfield, ...] = (("c", words.word("places.cities")),)
    chance = bench.random()
    if chance < 0.25:
        own = capital(words.noun().nominative) if chance < 0.15 else words.river()
        name, short = f"«{own}», {attribute} {kind.nominative}", f"«{own}», {kind.nominative}"
    else:
        tail = f"{kind.nominative} {words.genitive_phrase()}"
        if chance < 0.65:
            city = capital(words.city_adjective().nominative[kind.gender])
            name, short, place = f"{city} {attribute} {tail}", f"{city} {tail}", ()
        else:
            name, short = f"{capital(attribute)} {tail}", capital(tail)
    others = [Field("410", _DIRECT, (("a", short), *place))]
    if chance >= 0.25:
        others.append(Field("410", _DIRECT, (("5", "d"), ("a", _acronym(name)), *place)))
    return Forms(Field("210", _DIRECT, (("a", name), *place)), others)


def _acronym(name: str) -> str:
    return "".join([word.lstrip("«")[0] for word in name.split()]).upper()

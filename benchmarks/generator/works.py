"""Titles (230, 235) and their pairs with an author's name in embedded fields (240, 245)."""

from collections.abc import Callable

from benchmarks.generator.drafts import Forms, Workbench
from benchmarks.generator.persons import LAST_YEAR, add_person
from benchmarks.generator.topics import topic
from rubrika.marc.record import Field, Subfield


def add_title(bench: Workbench) -> None:
    bench.finish(bench.start(lambda: _title(bench)))


def add_collective_title(bench: Workbench) -> None:
    bench.finish(bench.start(lambda: _collective_title(bench)))


def add_name_title(bench: Workbench) -> None:
    _add_with_author(bench, "40", _title)


def add_name_collective_title(bench: Workbench) -> None:
    _add_with_author(bench, "45", _collective_title)


def _title(bench: Workbench) -> Forms:
    heading, variants = topic(bench)
    genre = (("l", bench.words.word("works.genres")),) if bench.random() < 0.4 else ()

    def quoted(tag: str, phrase: Field) -> Field:
        return Field(tag, "  ", (("a", f"«{phrase.first('a')}»"), *genre))

    return Forms(quoted("230", heading), [quoted("430", variant) for variant in variants])


def _collective_title(bench: Workbench) -> Forms:
    subfields = [("a", bench.words.word("works.collective"))]
    if bench.random() < 0.5:
        subfields.append(("k", str(bench.between(1800, LAST_YEAR))))
    if bench.random() < 0.3:
        subfields.append(("m", bench.words.word("works.languages")))
    return Forms(Field("235", "1 ", tuple(subfields)))


def _add_with_author(bench: Workbench, kind: str, title: Callable[[Workbench], Forms]) -> None:
    if not (author := bench.pick("persons")):
        add_person(bench)
        return
    name = _embedded("200", author.heading)

    def propose() -> Forms:
        heading, variants = title(bench)
        return Forms(
            Field("2" + kind, "  ", name + _embedded(heading.tag, heading)),
            [Field("4" + kind, "  ", name + _embedded(heading.tag, form)) for form in variants],
        )

    draft = bench.start(propose)
    if bench.random() < 0.4:
        bench.link(draft, "z", author)
    bench.finish(draft)


def _embedded(tag: str, field: Field) -> tuple[Subfield, ...]:
    return (("1", tag + field.indicators), *field.subfields)

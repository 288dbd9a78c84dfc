"""Topics (250), forms (280), subdivided headings, and the records that only lead to topics."""

from bisect import bisect
from itertools import accumulate

from benchmarks.generator.drafts import Draft, Forms, Workbench, plain
from benchmarks.generator.morphology import capital
from rubrika.marc.record import Field

_LEVEL_WEIGHTS = tuple(accumulate((1, 6, 30, 100, 250, 400, 450, 350, 220, 120, 60, 30)))
_LEVELS = tuple(f"topics of level {level}" for level in range(len(_LEVEL_WEIGHTS)))
_SUBDIVIDED = (
    (0.15, "persons", "topics.person_subdivisions"),
    (0.25, "towns", "topics.place_subdivisions"),
)


def add_topic(bench: Workbench) -> None:
    """A topic in the hierarchy.

    Broader topics are exactly one level up and related ones on the same level, so no link can be
    redundant, close a loop, or join a topic to one above it.
    """
    level, parent = _level(bench), None
    while level and not (parent := bench.pick(_LEVELS[level - 1])):
        level -= 1
    draft = bench.start(lambda: topic(bench))
    if parent:
        bench.link(draft, "g", parent)
        second = bench.pick(_LEVELS[level - 1], 0.1)
        if second and second is not parent:
            bench.link(draft, "g", second)
    if related := bench.pick(_LEVELS[level], 0.25):
        bench.link(draft, "z", related)
    _describe(bench, draft)
    bench.keep(_LEVELS[level], draft)


def add_subdivided(bench: Workbench) -> None:
    """A heading that has its own record, with subdivisions; its variants get the same ones."""
    base, aspects = bench.pick(_LEVELS[_level(bench)]), "topics.subdivisions"
    for chance, pool, own_aspects in _SUBDIVIDED:
        if named := bench.pick(pool, chance):
            base, aspects = named, own_aspects
    if not base:
        add_topic(bench)
        return
    heading, variants = base.heading, [field for field in base.fields if field.tag[0] == "4"]
    word, random = bench.words.word, bench.random

    def propose() -> Forms:
        added = [("x", word(aspects))]
        if heading.tag == "250" and random() < 0.4:
            added.append(("y", word("places.areas")))
        if random() < 0.25:
            first = bench.between(1700, 1990)
            added.append(("z", f"{first}-{first + bench.between(1, 30)}"))
        if random() < 0.3:
            added.append(("j", word("topics.forms")))
        forms = [
            form._replace(subfields=(*form.subfields, *added)) for form in (heading, *variants)
        ]
        return Forms(forms[0], forms[1:])

    bench.finish(bench.start(propose))


def add_form(bench: Workbench) -> None:
    def propose() -> Forms:
        form, subject = bench.words.word("topics.forms"), bench.words.genitive_phrase()
        return Forms(
            plain("280", f"{form} {subject}"), [plain("480", f"{form} в области {subject}")]
        )

    bench.finish(bench.start(propose))


def add_deleted(bench: Workbench) -> None:
    """A deleted topic with up to two successors, which name it in an 836."""
    draft = _without_variants(bench)
    draft.deleted = True
    successors = _some_topics(bench)
    date = ("d", "20251201")
    names = [("b", successor.heading.first("a")) for successor in successors]
    draft.fields.append(Field("835", "  ", (("a", "Рубрика исключена."), *names, date)))
    for successor in successors:
        successor.fields.append(Field("836", "  ", (("b", draft.heading.first("a")), date)))
    bench.finish(draft)


def add_reference(bench: Workbench) -> None:
    names = [("b", target.heading.first("a")) for target in _some_topics(bench)]
    if not names:
        add_topic(bench)
        return
    draft = _without_variants(bench)
    draft.record_type = "y"
    draft.fields.append(Field("310", "1 ", (("a", "См."), *names)))
    bench.finish(draft)


def add_explanatory(bench: Workbench) -> None:
    draft = _without_variants(bench)
    draft.record_type = "z"
    draft.fields.append(plain("320", "Литература собирается под названиями отдельных отраслей."))
    bench.finish(draft)


def topic(bench: Workbench) -> Forms:
    words, chance = bench.words, bench.random()
    head, synonym = words.noun(), words.noun()
    if chance < 0.1:
        return Forms(
            plain("250", capital(head.nominative)), [plain("450", capital(synonym.nominative))]
        )
    attribute = words.adjective().nominative
    tail = f" {words.genitive_phrase()}" if chance < 0.45 else ""
    variants = [
        f"{head.nominative}{tail} {attribute[head.gender]}",
        f"{attribute[synonym.gender]} {synonym.nominative}{tail}",
    ]
    if bench.random() < 0.5:
        variants.append(f"{words.adjective().nominative[head.gender]} {head.nominative}{tail}")
    return Forms(
        plain("250", capital(f"{attribute[head.gender]} {head.nominative}{tail}")),
        [plain("450", capital(variant)) for variant in variants],
    )


def _level(bench: Workbench) -> int:
    return bisect(_LEVEL_WEIGHTS, bench.random() * _LEVEL_WEIGHTS[-1])


def _without_variants(bench: Workbench) -> Draft:
    return bench.start(lambda: Forms(topic(bench).heading))


def _some_topics(bench: Workbench) -> list[Draft]:
    """One topic, now and then two; none only at the very start of a file."""
    level = _level(bench)
    picked = bench.pick(_LEVELS[level]), bench.pick(_LEVELS[level - 1], 0.25)
    return [draft for draft in picked if draft]


def _describe(bench: Workbench, draft: Draft) -> None:
    """Add a scope note and class numbers, which have the right shape and no meaning."""
    random, between = bench.random, bench.between
    if random() < 0.15:
        note = (
            f"Под этой рубрикой собирается литература о вопросах {bench.words.genitive_phrase()}."
        )
        draft.fields.append(Field("330", "1 ", (("a", note),)))
    if random() < 0.35:
        draft.fields.append(plain("675", f"{between(500, 999)}.{between(1, 99)}"))
    if random() < 0.5:
        number = f"{between(20, 88)}.{between(1, 999)}"
        draft.fields.append(Field("686", "  ", (("a", number), ("2", "rubbk"))))

"""Places: regions, their districts, towns and streets, and rivers (215); also 219 and 260."""

from collections.abc import Callable

from benchmarks.generator.drafts import Draft, Forms, Workbench, plain
from rubrika.marc.record import Field


def add_region(bench: Workbench) -> None:
    def propose() -> Forms:
        stem = bench.words.place_stem()
        return Forms(plain("215", f"{stem}ая область"), [plain("415", f"{stem}ая губерния", "a")])

    bench.keep("regions", bench.start(propose))


def add_district(bench: Workbench) -> None:
    if not (region := bench.pick("regions")):
        add_region(bench)
        return
    stem = bench.words.place_stem
    bench.keep("districts", _within(bench, region, lambda: f"{stem()}ий район"))


def add_town(bench: Workbench) -> None:
    if not (district := bench.pick("districts")):
        add_district(bench)
        return
    kind = bench.words.word("places.towns")
    draft = _within(bench, district, lambda: f"{bench.words.town()}, {kind}")
    if bench.random() < 0.3:
        draft.fields.append(plain("356", f"Год основания: {bench.between(1200, 1960)}."))
    bench.keep("towns", draft)


def add_earlier_town(bench: Workbench) -> None:
    """A name that a town has lost. A still earlier one may come later, which makes a chain."""
    if not (later := bench.pick("earlier towns", 0.3) or bench.pick("towns")):
        add_town(bench)
        return
    kind_and_qualifier = later.heading.first("a").partition(",")[2]
    draft = bench.start(lambda: Forms(plain("215", f"{bench.words.town()},{kind_and_qualifier}")))
    bench.link(later, "a", draft)
    bench.keep("earlier towns", draft)


def add_street(bench: Workbench) -> None:
    if not (town := bench.pick("towns")):
        add_town(bench)
        return
    bench.finish(_within(bench, town, lambda: f"{bench.words.place_stem()}ая улица"))


def add_river(bench: Workbench) -> None:
    if not (district := bench.pick("districts")):
        add_district(bench)
        return
    bench.finish(_within(bench, district, lambda: f"{bench.words.river()}, река"))


def add_structured_place(bench: Workbench) -> None:
    def propose() -> Forms:
        area = bench.words.word("places.areas")
        return Forms(Field("219", "0 ", (("a", bench.words.river()), ("e", area), ("h", "река"))))

    bench.finish(bench.start(propose))


def add_place_of_publication(bench: Workbench) -> None:
    def propose() -> Forms:
        return Forms(Field("260", "  ", (("a", "Россия"), ("d", bench.words.town()))))

    bench.finish(bench.start(propose))


def town(bench: Workbench) -> Forms:
    """A town outside the hierarchy."""
    words = bench.words
    return Forms(plain("215", f"{words.town()}, город ({words.place_stem()}ая область)"))


def _within(bench: Workbench, parent: Draft, name: Callable[[], str]) -> Draft:
    """A place under its parent, qualified by it and by all that qualifies the parent."""
    qualifier = parent.heading.first("a").removesuffix(")").replace(" (", " ; ")

    def propose() -> Forms:
        earlier = [plain("415", f"{name()} ({qualifier})", "a") for _ in range(bench.between(0, 4))]
        return Forms(plain("215", f"{name()} ({qualifier})"), earlier)

    draft = bench.start(propose)
    bench.link(draft, "g", parent)
    return draft

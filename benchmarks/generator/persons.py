"""Persons (200), families (220) and characters (223)."""

from benchmarks.generator.drafts import Forms, Workbench, plain
from benchmarks.generator.morphology import feminine_surname, plural_surname, romanized
from rubrika.marc.record import Field, Subfield

LAST_YEAR = 2025

_IN_LATIN_SCRIPT = (("7", "ca0yba0b"), ("8", "ruseng"))
_RESPELLINGS = (("ский", "ской"), ("ий", "ей"), ("о", "а"), ("е", "и"), ("а", "о"))

Subfields = tuple[Subfield, ...]


def add_person(bench: Workbench) -> None:
    real = bench.pick("persons", 0.05)
    if real:
        dates = tuple(("f", value) for value in real.heading.all("f"))
        draft = bench.start(lambda: _russian(bench, dates))
        bench.link(draft, "f", real)
        bench.finish(draft)
        return
    draft = bench.start(lambda: person(bench))
    for pool, chance in (("bodies", 0.1), ("families", 0.04), ("persons", 0.08)):
        if other := bench.pick(pool, chance):
            bench.link(draft, "z", other)
    if bench.random() < 0.3:
        note = f"{bench.words.word('persons.occupations')}, автор работ в области"
        draft.fields.append(plain("340", f"{note.capitalize()} {bench.words.genitive_phrase()}."))
    bench.keep("persons", draft)


def add_family(bench: Workbench) -> None:
    def propose() -> Forms:
        name = plural_surname(bench.words.surname())
        kind = f" ({bench.words.word('persons.family_kinds')})"
        first = bench.between(1500, 1850)
        dates = (("f", f"{first}-{first + bench.between(60, 170)}"),) if first % 2 else ()
        return Forms(
            Field("220", "  ", (("a", name + kind), *dates)),
            [Field("420", "  ", (("a", _respelled(name) + kind), *dates))],
        )

    bench.keep("families", bench.start(propose))


def add_character(bench: Workbench) -> None:
    def propose() -> Forms:
        given, surname = bench.words.word("persons.men"), bench.words.surname()
        kind = ("c", "литературный персонаж")
        return Forms(
            Field("223", "  ", (("a", f"{given} {surname}"), kind)),
            [Field("423", "  ", (("a", surname), kind))],
        )

    bench.finish(bench.start(propose))


def person(bench: Workbench) -> Forms:
    chance = bench.random()
    if chance < 0.02:
        return _ruler(bench)
    return (_foreigner if chance < 0.14 else _russian)(bench, _life(bench))


def _life(bench: Workbench) -> Subfields:
    """Dates as a `$f`, or none. Recent years are the commonest."""
    if bench.random() < 0.25:
        return ()
    born = 1995 - int(300 * bench.random() ** 2)
    died = born + bench.between(30, 95)
    return (("f", f"{born}-{died if died <= LAST_YEAR else ''}"),)


def _name(tag: str, surname: str, given: str, rest: Subfields, lead: Subfields = ()) -> Field:
    initials = " ".join([word[0] + "." for word in given.split()])
    return Field(tag, " 1", (*lead, ("a", surname), ("b", initials), ("g", given), *rest))


def _respelled(name: str) -> str:
    for usual, other in _RESPELLINGS:
        if usual in name:
            return name.replace(usual, other, 1)
    return name


def _russian(bench: Workbench, rest: Subfields) -> Forms:
    words, random = bench.words, bench.random
    woman = random() < 0.35
    surname, second = words.surname(), words.surname()
    if woman:
        surname, second = feminine_surname(surname), feminine_surname(second)
    first = words.word("persons.women" if woman else "persons.men")
    given = f"{first} {words.word('persons.patronymic_stems')}{'на' if woman else 'ич'}"
    if random() < 0.06:
        rest = (("c", words.word("persons.occupations")), *rest)

    heading = _name("200", surname, given, rest)
    by_initials = (*heading.subfields[:2], *rest)
    if random() < 0.08:
        return Forms(Field("200", " 1", by_initials))
    others = []
    if random() < 0.6:
        others.append(_name("400", surname, first, rest))
    if random() < 0.6:
        others.append(_name("400", _respelled(surname), given, rest))
    if random() < 0.5:
        others.append(_name("400", second, given, rest, (("5", "k" if woman else "e"),)))
    if random() < 0.3:
        others.append(Field("400", " 1", by_initials))
    if random() < 0.25:
        hidden = (("5", "z0"),) if random() < 0.1 else ()
        others.append(_name("400", f"{surname}-{second}", given, rest, hidden))
    if random() < 0.1:
        dates = tuple(part for part in rest if part[0] == "f")
        others.append(_name("700", romanized(surname), romanized(first), dates, _IN_LATIN_SCRIPT))
    return Forms(heading, others)


def _foreigner(bench: Workbench, dates: Subfields) -> Forms:
    surname, given = bench.words.foreign_surname(), bench.words.word("persons.foreign_men")
    return Forms(
        _name("200", surname, given, dates),
        [
            _name("400", _respelled(surname), given, dates),
            _name("400", surname, f"{given} {bench.words.word('persons.foreign_men')}", dates),
            _name("700", romanized(surname), romanized(given), dates, _IN_LATIN_SCRIPT),
        ],
    )


def _ruler(bench: Workbench) -> Forms:
    word = bench.words.word
    name, born = word("persons.men"), bench.between(900, 1800)
    rest = (("c", word("persons.ranks")), ("f", f"{born}-{born + bench.between(25, 80)}"))
    return Forms(
        Field("200", " 0", (("a", name), ("d", word("persons.numerals")), *rest)),
        [
            Field("400", " 0", (("a", f"{name} {byname}"), *rest))
            for byname in (word("persons.patronymic_stems") + "ич", bench.words.place_stem() + "ий")
        ],
    )

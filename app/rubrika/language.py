"""Words for people, in Russian and English."""

from typing import Literal, NamedTuple

Language = Literal["ru", "en"]
LANGUAGES: tuple[Language, ...] = ("ru", "en")


class Text(NamedTuple):
    """One message in both languages. The interface that shows it picks the language.

    >>> Text("Запись {id}: {why}", "Record {id}: {why}").format(id=7, why=Text("пуста", "empty")).en
    'Record 7: empty'
    """

    ru: str
    en: str

    def say(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def format(self, **values: object) -> "Text":
        """Fill `{name}` places. A value that is itself a `Text` goes in in the same language."""

        def fill(language: Language) -> str:
            return self.say(language).format_map(
                {k: v.say(language) if isinstance(v, Text) else v for k, v in values.items()}
            )

        return Text(fill("ru"), fill("en"))

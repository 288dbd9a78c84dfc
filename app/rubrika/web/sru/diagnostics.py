"""SRU's errors. They travel inside an ordinary response."""

from enum import Enum

from rubrika.errors import InputError
from rubrika.language import Text


class Fault(Enum):
    """The standard diagnostics that this server gives: the number, and what to tell a person."""

    SYSTEM = 1, "Внутренняя ошибка сервера", "General system error"
    UNAVAILABLE = 2, "Система временно недоступна", "System temporarily unavailable"
    OPERATION = 4, "Операция не поддерживается", "Unsupported operation"
    VERSION = 5, "Версия не поддерживается", "Unsupported version"
    VALUE = 6, "Недопустимое значение параметра", "Unsupported parameter value"
    MISSING = 7, "Не указан обязательный параметр", "Mandatory parameter not supplied"
    PARAMETER = 8, "Параметр не поддерживается", "Unsupported parameter"
    SYNTAX = 10, "Синтаксическая ошибка в запросе", "Query syntax error"
    QUERY_TYPE = 11, "Нужен запрос на языке CQL", "Unsupported query type: send CQL"
    QUERY_LENGTH = 12, "Слишком длинный запрос", "Too many characters in query"
    CONTEXT_SET = 15, "Набор индексов не поддерживается", "Unsupported context set"
    INDEX = 16, "Индекс не поддерживается", "Unsupported index"
    RELATION = 19, "Отношение не поддерживается", "Unsupported relation"
    RELATION_MODIFIER = 20, "Модификатор не поддерживается", "Unsupported relation modifier"
    EMPTY_TERM = 27, "Пустой термин", "Empty term unsupported"
    MASK = 28, "Знак маскирования не поддерживается", "Masking character not supported"
    SHORT_STEM = 29, "Слишком короткое начало перед *", "Masked words too short"
    MANY_MASKS = 30, "Слишком много усечённых слов", "Too many masking characters in term"
    ANCHOR = 31, "Знак привязки не поддерживается", "Anchoring character not supported"
    MANY_OPERATORS = 38, "Слишком много операторов", "Too many boolean operators in query"
    PROXIMITY = 39, "Оператор prox не поддерживается", "Proximity not supported"
    BOOLEAN_MODIFIER = 46, "Модификатор оператора не поддерживается", "Unsupported boolean modifier"
    MASK_POSITION = 49, "Знак * допустим в конце слова", "Masking character in unsupported position"
    START = 61, "Записи с таким номером в результате нет", "First record position out of range"
    SCHEMA = 66, "Неизвестная схема записи", "Unknown schema for retrieval"
    UNWRITABLE = 67, "Запись нельзя выдать в этой схеме", "Record not available in this schema"
    PACKING = 71, "Упаковка записи не поддерживается", "Unsupported record packing"
    XPATH = 72, "XPath не поддерживается", "XPath retrieval unsupported"
    SORT = 80, "Сортировка не поддерживается", "Sort not supported"
    STYLESHEET = 110, "Таблицы стилей не поддерживаются", "Stylesheets not supported"
    POSITION = 120, "Позиция термина вне списка", "Response position out of range"
    MANY_TERMS = 121, "Запрошено слишком много терминов", "Too many terms requested"
    DATABASE = 235, "Нет такой базы данных", "Database does not exist"

    def __init__(self, number: int, ru: str, en: str) -> None:
        self.uri = f"info:srw/diagnostic/1/{number}"
        self.text = Text(ru, en)


class DiagnosticError(InputError):
    """`details` is what the standard asks for with each number: a name, a limit, the cause."""

    def __init__(self, fault: Fault, details: object = "") -> None:
        super().__init__(fault.text)
        self.uri = fault.uri
        self.details = details if isinstance(details, Text) else Text(str(details), str(details))

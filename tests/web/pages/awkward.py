"""Records that try a page: markup, unbreakable words, loops, long lists and private fields."""

from tests.records import DELETED

MARKUP = "</title></textarea></svg><b data-injected='1' class=\"x\">&amp;{0}"
SECRET = "zqsecret"
CHILDREN = 230

_PRIVATE = f"820 ##$a{SECRET} | 830 ##$a{SECRET} | 999 #1$a{SECRET}$Ж{SECRET}"
_LONG = "Длинно" * 30

RECORDS = [
    f"001 1 | 250 ##$aА {MARKUP} | 300 0#$a{MARKUP} | 450 ##$aВариант {MARKUP} | 450 ##$a{_LONG}"
    f" | 550 ##$32$5g | 550 ##$34$5a | 550 ##$3{MARKUP}$aНет {MARKUP} | 675 ##$a{MARKUP}"
    f" | 801 #0$b{MARKUP} | 810 ##$a{MARKUP} | {_PRIVATE}",
    f"001 2 | 003 javascript:void(0) | 250 ##$aБ {MARKUP} | 550 ##$31$5g"
    f" | 550 ##$33$5g | {_PRIVATE}",
    f"001 3 | 250 ##$aВершина {_LONG} | {_PRIVATE}",
    f"001 4 | 250 ##$aПрежнее {MARKUP} | {_PRIVATE}",
    f"{DELETED} | 001 5 | 250 ##$aСтарое {MARKUP} | 835 ##$bШирокое | {_PRIVATE}",
    f"001 {MARKUP}/../?# | 250 ##$aАдрес | 550 ##$31",
    "001 6 | 250 ##$aШирокое",
    "001 7 | 300 0#$aЗаписи не хватает заголовка",
    *(f"001 c{n} | 250 ##$aУзкое {n} | 550 ##$36$5g" for n in range(CHILDREN, 0, -1)),
]
SECOND_SCHEME = ["001 1 | 215 ##$aУзкое, село (Томская область)"]

PAGES = [
    "/",
    "/search",
    "/search?q=вариант",
    "/search?q=длинно",
    "/search?q=<b data-injected>щщщ",
    "/browse",
    "/tree",
    "/tree/main/2",
    "/id/main/1",
    "/id/main/1?view=card",
    "/id/main/1?view=marc",
    "/id/main/1?view=rdf",
    "/id/main/2",
    "/id/main/3",
    "/id/main/5",
    "/id/main/6",
    "/id/main/6?view=rdf",
    "/id/main/7",
    "/id/main",
    "/quality",
    "/draft?record=main/1",
    "/sparql?query=DESCRIBE <https://library.example/names/id/main/1>",
    "/sparql?query=</textarea><b data-injected>",
    "/data",
    "/.well-known/void",
    "/ontology",
    "/docs",
    "/id/main/<b data-injected>",
]

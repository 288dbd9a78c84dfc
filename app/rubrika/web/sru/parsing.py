"""CQL text to the tree of cql-parser, made safe for a server."""

import logging
import threading
from functools import cache
from typing import Any

from cql.lexer import CQLLexer, CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLSearchClause, CQLTriple

from rubrika.web.sru.diagnostics import DiagnosticError, Fault

Node = CQLTriple | CQLSearchClause

# The library logs every syntax error with its query. What readers search for is their own affair.
_LOG = logging.getLogger("cql")
_LOG.setLevel(logging.CRITICAL)
_ONE_AT_A_TIME = threading.Lock()  # a parser keeps its stack in itself


class _Lexer(CQLLexer):
    # The library's own rule reads the end of "a\\" as an escaped quote, and unescapes in part.
    # This one leaves every backslash in the term. The docstring is the pattern.
    def t_CHAR_STRING2(self, tok: Any) -> Any:  # noqa: N802
        r'''"(?:\\[\s\S]|[^"\\])*"'''
        tok.value = tok.value[1:-1]
        return tok


@cache
def _parser() -> CQLParser12:
    lexer, parser = _Lexer(), CQLParser12()
    lexer.build(errorlog=_LOG)
    parser.build(lexer, errorlog=_LOG)  # type: ignore[arg-type]  # it is annotated wrongly
    return parser


def parse(query: str, longest: int) -> Node:
    """Terms keep their backslashes. Parsing does not recurse, so brackets may nest at will."""
    if len(query) > longest:
        raise DiagnosticError(Fault.QUERY_LENGTH, longest)
    with _ONE_AT_A_TIME:
        try:
            root = _parser().parse(query).root
        except (CQLLexerError, CQLParserError):
            raise DiagnosticError(Fault.SYNTAX, query) from None
    if root.sortSpecs:
        raise DiagnosticError(Fault.SORT)
    return root

"""Answers a plain /api/suggest before it reaches the framework, whose routing and checking would
cost much of the time. A request with other parameters goes on to the route, which answers alike."""

import re
from urllib.parse import parse_qsl

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from pydantic_core import to_json
from starlette.types import ASGIApp, Receive, Scope, Send

from rubrika.errors import RubrikaError
from rubrika.lookup.search import Picked
from rubrika.web.plumbing.quick_reads import Question, QuickReads

_PATH = "/api/suggest"
_PLAIN_LIMIT = re.compile("[1-9][0-9]{0,5}")


class Keystrokes:
    """Middleware."""

    def __init__(self, app: ASGIApp, reads: QuickReads) -> None:
        self._app = app
        self._reads = reads

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_suggest = (
            scope.get("method") == "GET" and scope["path"] == scope.get("root_path", "") + _PATH
        )
        try:
            body = await self._answer(scope["query_string"]) if is_suggest else None
        except RubrikaError as error:
            refuse = scope["app"].exception_handlers[RubrikaError]
            await (await run_in_threadpool(refuse, Request(scope), error))(scope, receive, send)
            return
        if body is None:
            await self._app(scope, receive, send)
            return
        headers = [(b"content-length", b"%d" % len(body)), (b"content-type", b"application/json")]
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        await send({"type": "http.response.body", "body": body})

    async def _answer(self, query: bytes) -> bytes | None:
        asked = dict(parse_qsl(query.decode("latin-1"), keep_blank_values=True))
        limit = asked.get("limit", "10")
        is_plain = (
            "q" in asked
            and "offset" not in asked
            and asked.get("format", "json") == "json"
            and _PLAIN_LIMIT.fullmatch(limit)
        )
        if not is_plain:
            return None
        question = Question(asked["q"], asked.get("type"), asked.get("scheme"), int(limit))
        return to_json(await self._reads.page(question, Picked.as_plain))

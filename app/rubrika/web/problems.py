"""Errors as RFC 9457 problem documents."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from rubrika import errors
from rubrika.exchange.editing import RevisionError
from rubrika.language import Text
from rubrika.web.context import language_of, store_of

MEDIA_TYPE = "application/problem+json"

# The first kind that fits gives the status.
_STATUSES: tuple[tuple[type[errors.RubrikaError], int], ...] = (
    (errors.LimitError, 413),
    (errors.InputError, 400),
    (errors.OutputError, 422),
    (errors.NotFoundError, 404),
    (RevisionError, 412),
    (errors.ConflictError, 409),
    (errors.RubrikaError, 503),
)
_UNEXPECTED = Text("Внутренняя ошибка сервера.", "An unexpected error occurred in the server.")


class Problem(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str


RESPONSES: dict[int | str, dict[str, Any]] = {
    status: {
        "description": description,
        "content": {MEDIA_TYPE: {"schema": Problem.model_json_schema()}},
    }
    for status, description in (("4XX", "The request cannot be met"), ("503", "Try again later"))
}


class HttpError(errors.RubrikaError):
    """A refusal that only HTTP knows, with its status."""

    def __init__(self, status: int, text: Text, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(text)
        self.status = status
        self.headers = headers


def problem_response(problem: Problem, headers: Mapping[str, str] | None = None) -> Response:
    return Response(problem.model_dump_json(), problem.status, headers, MEDIA_TYPE)


def status_of(error: errors.RubrikaError) -> int:
    fitting = (status for kind, status in _STATUSES if isinstance(error, kind))
    return getattr(error, "status", None) or next(fitting)


def _answer(request: Request, error: Exception) -> Response:
    language = language_of(request)
    headers = dict(getattr(error, "headers", None) or {})
    if isinstance(error, errors.RubrikaError):
        status = status_of(error)
        # Where the store lies on disk is no business of a client's.
        detail = error.text.say(language).replace(str(store_of(request).folder), "…")
        if isinstance(error, errors.BusyError):
            headers.setdefault("Retry-After", "5")
    elif isinstance(error, RequestValidationError):
        status = 422
        detail = "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors())
    elif isinstance(error, HTTPException):
        status, detail = error.status_code, error.detail
    else:
        status, detail = 500, _UNEXPECTED.say(language)
    detail = detail.encode(errors="replace").decode()
    problem = Problem(title=HTTPStatus(status).phrase, status=status, detail=detail)
    return problem_response(problem, headers)


def install(app: FastAPI) -> None:
    for kind in (errors.RubrikaError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer)

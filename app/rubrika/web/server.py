"""Runs the service on uvicorn."""

import os
import socket
from collections.abc import Callable

import uvicorn
from uvicorn.supervisors import Multiprocess

from rubrika.errors import InputError
from rubrika.language import Text
from rubrika.settings import Settings

_CANNOT_LISTEN = Text(
    "Не удалось занять адрес {host}:{port}: {cause}. Укажите другой --port или --host.",
    "Cannot listen on {host}:{port}: {cause}. Give another --port or --host.",
)


def run(settings: Settings, on_listening: Callable[[str], None]) -> None:
    """Serves until interrupted. `on_listening` gets the address as soon as the port is ours."""
    is_ipv6 = ":" in settings.host
    try:
        listener = socket.create_server(
            (settings.host, settings.port),
            family=socket.AF_INET6 if is_ipv6 else socket.AF_INET,
            backlog=2048,
        )
    except (OSError, OverflowError) as error:
        raise InputError(
            _CANNOT_LISTEN.format(host=settings.host, port=settings.port, cause=error)
        ) from error
    # Connections inherit this. Without it, an answer sent in two writes waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    os.environ.update(settings.as_environment())  # how worker processes learn the settings
    config = uvicorn.Config(
        "rubrika.web.app:create_app",
        factory=True,
        workers=settings.workers,
        log_level="warning",  # and so no access log: what readers search for is their own affair
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    host = f"[{settings.host}]" if is_ipv6 else settings.host
    with listener:
        on_listening(f"http://{host}:{listener.getsockname()[1]}/")
        if settings.workers > 1:
            Multiprocess(config, sockets=[listener]).run()
        else:
            uvicorn.Server(config).run([listener])

"""`rubrika serve` and `rubrika demo`."""

import click

from rubrika.cli.invocation import Invocation, invoked
from rubrika.language import Text

_SERVING = Text("Откройте {url} (остановить: Ctrl-C)", "Open {url} (Ctrl-C stops it)")

host_option = click.option("--host", metavar="H", help="Адрес / Loopback unless told otherwise.")
port_option = click.option(
    "--port", type=click.IntRange(0, 65535), help="Порт / 8000; 0 takes a free one."
)


def _serve(invocation: Invocation) -> None:
    from rubrika.web.server import run  # `--help` need not load the web framework

    invocation.store.make()
    with invocation.store.snapshot():
        pass  # mends derived data now, with progress shown, and not under the first request
    invocation.store.close()
    run(invocation.settings, lambda url: invocation.note(_SERVING.format(url=url)))


@click.command()
@host_option
@port_option
@click.option("--workers", type=click.IntRange(1, 256), help="Число процессов / Processes.")
@invoked("host", "port", "workers")
def serve(invocation: Invocation) -> None:
    """Запустить сайт и API / Serve the pages, API and SPARQL."""
    _serve(invocation)


@click.command()
@host_option
@port_option
@invoked("host", "port")
def demo(invocation: Invocation) -> None:
    """Показать на примере / Load, check and serve the demo."""
    _serve(invocation)

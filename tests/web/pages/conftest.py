"""A store of awkward records, and a browser tab that fails its test on anything untoward."""

from contextlib import ExitStack, closing

import pytest

from rubrika.settings import Settings
from rubrika.store.store import Store
from tests.records import load
from tests.running import serving
from tests.web.pages.awkward import RECORDS, SECOND_SCHEME

_REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => {
  console.error(`Policy: ${event.violatedDirective} ${event.blockedURI}`);
});
"""


@pytest.fixture(scope="session")
def awkward_server(tmp_path_factory):
    """Served under a sub-path, with record URIs on a host that is not the server's."""
    folder = tmp_path_factory.mktemp("awkward") / "store"
    with closing(Store(Settings(folder, base_uri="https://library.example/names"))) as store:
        assert load(store, *RECORDS).read == len(RECORDS)
        load(store, *SECOND_SCHEME, scheme="places")
    with serving(folder) as client:
        yield client


@pytest.fixture
def tab(browser):
    """`tab(server, **options)` gives a page whose relative addresses are on that server."""
    faults = []

    def opened(server, **options):
        origin = str(server.base_url).rstrip("/")
        context = stack.enter_context(closing(browser.new_context(base_url=origin, **options)))
        context.add_init_script(_REPORT_VIOLATIONS)
        page = context.new_page()

        def logged(message):
            # A page that answers 4xx is logged too; a file that it lacks is caught below.
            if message.type == "error" and "Failed to load" not in message.text:
                faults.append(message.text)

        def answered(response):
            if response.status >= (500 if response.request.is_navigation_request() else 400):
                faults.append(f"{response.status} {response.url}")

        page.on("console", logged)
        page.on("response", answered)
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: sent.url.startswith(origin) or faults.append(sent.url))
        return page

    with ExitStack() as stack:
        yield opened
    assert faults == []

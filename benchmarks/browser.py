"""Headless Chromium with a report in it, for the benchmark and the tests."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

MISSING = "no chromium on PATH (on Debian: apt-get install chromium)"

_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET) as browser,
    ):
        yield browser


@contextmanager
def opened(browser: Browser, report: Path) -> Iterator[Page]:
    """The report, ready for use. A console error, dialog or outside request fails the block."""
    address, faults = report.resolve().as_uri(), []
    own = ("data:", report.resolve().with_name(f"{report.stem}-data").as_uri() + "/")

    def on_request(url: str) -> None:
        if url != address and not url.startswith(own):
            faults.append(f"request for {url}")

    with browser.new_context(viewport={"width": 1440, "height": 900}, offline=True) as context:
        page = context.new_page()
        page.on("request", lambda request: on_request(request.url))
        page.on("console", lambda line: faults.append(f"console: {line.text}"))
        page.on("pageerror", lambda error: faults.append(f"exception: {error.stack}"))
        page.on("dialog", lambda dialog: faults.append(f"dialog: {dialog.message}"))
        try:
            page.goto(address)
            settle(page)
            yield page
        finally:
            if faults:
                raise AssertionError("\n".join(faults))


def settle(page: Page) -> None:
    """Wait until the view that the address asks for is drawn."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    page.wait_for_selector("body[aria-busy=false]")


if __name__ == "__main__":  # PAGE PICTURE: a screenshot
    with chromium() as browser, opened(browser, Path(sys.argv[1])) as page:
        page.screenshot(path=sys.argv[2])

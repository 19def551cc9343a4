"""What a reader does with the page."""

from urllib.parse import urlencode

from benchmarks.browser import settle


def visit(page, **state):
    page.evaluate("(address) => { location.hash = address; }", urlencode(state))
    settle(page)


def search(page, words):
    page.fill("#search", words)
    page.press("#search", "Enter")
    settle(page)


def listed(page, heading):
    return page.locator(f"section[aria-label='{heading}'] .name small").all_text_contents()


def boxed(page):
    """The models in the boxes, with those that are folded away."""
    rows = page.locator(".box:not(.guest) .model")
    return rows.evaluate_all("(rows) => rows.flatMap((row) => row.models.map(({ name }) => name))")


def drawn_arrows(page, kinds=".strong, .weak, .near"):
    titles = page.locator(f".arrow:is({kinds}) title").all_text_contents()
    return {tuple(title.rpartition(": ")[0].split(" → ")) for title in titles}

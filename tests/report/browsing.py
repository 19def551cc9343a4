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


def drawn_arrows(page):
    titles = page.locator(".arrow:is(.strong, .weak) title").all_text_contents()
    return {tuple(title.rpartition(": ")[0].split(" → ")) for title in titles}

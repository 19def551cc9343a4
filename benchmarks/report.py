"""The size of a finished run's report.html, and how quickly it answers in headless Chromium.

python -m benchmarks.report OUT [--rewrite] [--screenshots FOLDER]

The targets: usable within 3 s at any size, and under 25 MB for the full set. For 10,127 small
models, the report is written within 30 s and 2 GB, and the other files within 10 s a job.
"""

import argparse
import resource
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.browser import MISSING, chromium, find_chromium, opened, settle
from gmorph.report.document import write_report
from gmorph.report.pictures.heatmap import write_heatmap
from gmorph.report.pictures.hierarchy import write_hierarchy
from gmorph.repository.results import Results


def tour(page: Page, words: str) -> Iterator[tuple[str, Callable[[], object]]]:
    """What a reader does, in order."""
    yield "largest family", page.locator("#families a").first.click
    yield "all reductions in the family", lambda: page.press("#level", "End")
    yield (
        "arrow",
        lambda: page.locator(".arrow:is(.strong, .near, .weak)").first.dispatch_event("click"),
    )
    yield "back", page.locator("#back").click
    yield "map", page.get_by_role("link", name="All families").click
    yield "all models in one diagram", page.locator("#families a").last.click
    yield "search", lambda: page.fill("#search", words)
    yield "model", lambda: page.press("#search", "Enter")
    yield "differences", page.locator("[aria-label=Relatives] .pair").first.click
    yield "heatmap", page.get_by_role("button", name="Distances").click


def measure(
    report: Path, words: str, repeats: int, screenshots: Path | None
) -> dict[str, list[float]]:
    seconds = defaultdict(list)

    def record(page: Page, step: str, taken: float) -> None:
        seconds[step].append(taken)
        if screenshots:
            page.screenshot(path=screenshots / f"{step.replace(' ', '-')}.png")

    with chromium() as browser:
        for _ in range(repeats):
            with opened(browser, report) as page:
                # The page's own clock starts when the navigation does.
                record(page, "start", page.evaluate("performance.now()") / 1000)
                for step, act in tour(page, words):
                    started = time.perf_counter()
                    act()
                    settle(page)
                    record(page, step, time.perf_counter() - started)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("outdir", type=Path, help="a finished run")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--search", help="the model to look at; by default the first")
    parser.add_argument("--rewrite", action="store_true", help="time writing the files, too")
    parser.add_argument("--screenshots", type=Path, help="a folder for a picture of each step")
    options = parser.parse_args()
    if not find_chromium():
        sys.exit(f"skipped: {MISSING}")
    print(", ".join(f"{n:,} {name}" for name, n in Results(options.outdir).counts.items()))
    outputs = {
        write_hierarchy: ("hierarchy.graphml", "hierarchy.dot", "hierarchy.svg"),
        write_heatmap: ("distance_heatmap.svg",),
        write_report: ("report.html",),
    }
    for write, names in outputs.items() if options.rewrite else ():
        started = time.process_time()
        write(Results(options.outdir), *(options.outdir / name for name in names))
        seconds, peak = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF)
        print(f"{write.__name__}: {seconds:.1f} CPU s; peak so far {peak.ru_maxrss >> 10:,} MB")
    report = options.outdir / "report.html"
    beside = sum(path.stat().st_size for path in options.outdir.glob("report-data/*/*"))
    print(f"size: {report.stat().st_size / 1e6:.1f} MB, and {beside / 1e6:.1f} MB in report-data")
    words = options.search or Results(options.outdir).names[0]
    for step, times in measure(report, words, options.repeats, options.screenshots).items():
        print(f"{step}: median {statistics.median(times):.2f} s, worst {max(times):.2f} s")


if __name__ == "__main__":
    main()

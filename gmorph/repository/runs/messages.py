"""What a job tells the user. All else that it prints is for its log."""

import sys
from collections.abc import Sequence

# By how a line starts, `gmorph run` shows it in its progress display or prints it.
STAGE, PROGRESS = "stage: ", "progress: "
FOR_THE_USER = ("warning: ", "skipped ", "note: ", "gmorph: ")

# Set by `gmorph run`, which shows its jobs' logs, so that they need not print them too.
FOLLOWED_VARIABLE = "GMORPH_LOGS_FOLLOWED"

_MOST_SHOWN = 5


def announce(stage: str) -> None:
    print(STAGE + stage, file=sys.stderr)


def tell_or_log(lines: Sequence[str], summary: str) -> None:
    """A few lines are shown as they are. Many go to the log, and the user gets the summary."""
    many = len(lines) > _MOST_SHOWN
    for line in lines:
        print("  " * many + line, file=sys.stderr)
    if many:
        print(summary, file=sys.stderr)

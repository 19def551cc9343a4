"""The exceptions that gmorph raises."""

from os import PathLike


class GmorphError(Exception):
    """A failure with a message fit for a user. The command line prints it without a traceback."""


class InputError(GmorphError):
    """A file that cannot be used. `path` is the file, and `reason` says why."""

    def __init__(self, path: str | PathLike[str], reason: str) -> None:
        super().__init__(path, reason)
        self.path = path
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}"


class SettingError(GmorphError, ValueError):
    """An argument, option or config value that makes no sense."""


class SoundnessError(GmorphError):
    """A mapping failed its check, or two answers contradict each other."""

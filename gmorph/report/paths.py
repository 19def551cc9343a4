"""Paths as the report gives them: whoever is sent the page learns nothing of the sender's disk."""

import os
import re
from pathlib import Path
from typing import Any

from gmorph.repository.results import Results

_FOLDERS = re.compile(r"""(?<![^\s"'(=])(?:file:/*)?/(?:[^\s/"']+/)+""")


class Paths:
    """Input files go by their path from the `folder` that holds them all."""

    def __init__(self, results: Results) -> None:
        files = [file.path for file in results.models] + [file.path for file in results.skipped]
        self._root = Path(os.path.commonpath([Path(file).parent for file in files]))
        # The members of an archive are named through it.
        self._root = next((up.parent for up in self._lineage() if up.is_file()), self._root)
        self.folder = self._root.name

    def of(self, file: str) -> str:
        """From the top of the disk, a relative path would tell as much as an absolute one."""
        path = str(Path(file).relative_to(self._root)) if self.folder else Path(file).name
        return f"./{path}" if path.startswith("-") else path

    def scrubbed(self, message: str) -> str:
        """Each path is cut to its last part. The known ones go first, as they may hold spaces."""
        for path in self._lineage()[:-1]:
            start = r"(?<![\w/.])" + re.escape(str(path))
            message = re.sub(start + "/", "", message)
            message = re.sub(start + r"(?![\w.-])", path.name.replace("\\", r"\\"), message)
        return _FOLDERS.sub("", message)

    def _lineage(self) -> list[Path]:
        return [self._root, *self._root.parents]


def without_folders(settings: dict[str, Any]) -> dict[str, Any]:
    given = settings["models"]
    names = [Path(path).name for path in ([given] if isinstance(given, str) else given or ())]
    return settings | {"models": ", ".join(names) or None, "outdir": Path(settings["outdir"]).name}

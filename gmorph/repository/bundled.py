"""Where the workflow and the example models are: inside the package, or beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

WORKFLOW = _HOME / "workflow"
EXAMPLES = _HOME / "examples"

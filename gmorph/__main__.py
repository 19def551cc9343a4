"""`python -m gmorph`."""

import os
import sys
from contextlib import suppress

if __name__ == "__main__":
    # `-m` puts the current folder first, where a user's `random.py` would be run as Python's.
    with suppress(OSError):  # it may have been deleted
        if sys.path[0] == os.getcwd():  # noqa: PTH109
            del sys.path[0]

    from gmorph.cli.main import main

    main()

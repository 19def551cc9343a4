"""Run a call that cannot be interrupted in a process that can be killed."""

import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe, wait
from typing import NoReturn, TypeVar

Result = TypeVar("Result")

_LONGEST_WAIT = 2_000_000  # seconds; a poll takes no more


def call_forked(function: Callable[[], Result], seconds: float) -> Result:
    """Raises TimeoutError after `seconds`, and ChildProcessError if the process dies."""
    ours, theirs = Pipe()
    if not (child := os.fork()):
        ours.close()
        _serve(function, theirs)
    try:
        theirs.close()
        if not ours.poll(seconds if seconds < _LONGEST_WAIT else None):
            raise TimeoutError
        result = ours.recv()
    except EOFError:
        raise ChildProcessError("the solver's process died, perhaps for lack of memory") from None
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()
    if isinstance(result, Exception):
        raise result
    return result


def _serve(function: Callable[[], object], parent: Connection) -> NoReturn:
    def end_with_parent() -> None:
        wait([parent])
        os._exit(0)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=end_with_parent).start()
        parent.send(function())
    except Exception as error:
        parent.send(error)
    finally:
        os._exit(0)

"""A fork of this process that serves requests.

ns-3 has room for one simulation in a process, and aborts that on a fault. A fork also knows the
classes of a script or a notebook, which a new interpreter would not.
"""

import os
import pickle
import signal
import sys
import traceback
import warnings
import weakref
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any

from . import _core

Tell = Callable[[Any], None]
Server = Callable[[Any, Tell], Any]

PATIENCE_S = 0.1
"""The longest wait. A Ctrl-C may go to another thread, and then wakes nobody."""


class ChildTraceback(Exception):
    """Where an exception came from, in the process that ran the simulation."""


def _portable(error: BaseException) -> BaseException:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()


def _serve(server: Server, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers a Ctrl-C
    while True:
        request = pipe.recv()
        try:
            reply = ("answer", server(request, lambda news: pipe.send(("news", news))))
        except BaseException as error:
            reply = ("error", (_portable(error), traceback.format_exc()))
        _flush()
        pipe.send(reply)


def _end(pid: int, parent: int) -> int:
    """Returns how it ended. A later fork has a copy of this duty, and leaves it alone."""
    if os.getpid() != parent:
        return 0
    os.kill(pid, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


class Child:
    def __init__(self, server: Server, outlives_thread: bool = False) -> None:
        """It ends with the thread that makes it, or else at its next wait after this process."""
        self._pipe, far_end = Pipe()
        _flush()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of NumPy's idle threads
            pid = os.fork()
        if pid == 0:
            try:
                self._pipe.close()
                if not outlives_thread:
                    _core.die_with_parent()
                _serve(server, far_end)
            finally:
                os._exit(1)
        far_end.close()
        self.close = weakref.finalize(self, _end, pid, os.getpid())

    def _receive(self) -> Any:
        while not self._pipe.poll(PATIENCE_S):
            pass
        return self._pipe.recv()

    def ask(self, request: Any, hear: Tell = lambda news: None) -> Any:
        """The server's answer, or its exception. What it tells meanwhile goes to `hear`."""
        try:
            self._pipe.send(request)
            while (message := self._receive())[0] == "news":
                hear(message[1])
        except (EOFError, ConnectionError):
            status = self.close()
            cause = f" by {signal.Signals(-status).name}" if status and status < 0 else ""
            raise RuntimeError(f"the process of the simulation was ended{cause}") from None
        except BaseException:
            self.close()  # or its answer would be taken for that of the next request
            raise
        if message[0] == "error":
            error, trace = message[1]
            raise error from ChildTraceback(f"\n{trace}")
        return message[1]

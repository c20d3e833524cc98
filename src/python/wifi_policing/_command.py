"""Runs the command's C++ so that it can be interrupted, and cannot take the interpreter down."""

import os
import queue
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from . import _core, _parts
from ._child import PATIENCE_S, Child, Tell
from ._input import without_scratch_names

IN_PROCESS = ("slot", "analytic")
"""The engines that need no process of their own."""


class ScenarioWarning(UserWarning):
    """What the command would print as a warning: allowed, but probably not meant."""


def lend_python_to_plots() -> None:
    os.environ.setdefault("WIFI_POLICING_PYTHON", sys.executable)


def warn(message: str) -> None:
    """Blames the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("wifi_policing."):
        level, frame = level + 1, frame.f_back
    warnings.warn(without_scratch_names(message), ScenarioWarning, stacklevel=level)


@contextmanager
def _screen(progress: bool | None) -> Iterator[Tell]:
    """Yields what shows a warning or a line of progress."""
    if progress is None:
        progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    width = 0

    def overwrite(line: str) -> None:
        nonlocal width
        if progress and (line or width):
            print(f"\r{line:{width}}", end="" if line else "\r", file=sys.stderr, flush=True)
            width = len(line)

    def show(news: tuple[str, str]) -> None:
        kind, text = news
        overwrite(text if kind == "progress" else "")
        if kind == "warning":
            warn(text)

    try:
        yield show
    finally:
        overwrite("")


def _execute(words: list[str], tell: Tell, worker: Any = None) -> str:
    return _core.command(
        words,
        lambda text: tell(("warning", text)),
        lambda text: tell(("progress", text)),
        worker or (lambda request: None),
        _parts.versions(for_store=worker is not None),
    )


def run_alone(words: list[str], apart: bool, progress: bool | None) -> str:
    """A subcommand that needs no workers. `apart` gives it a process of its own."""
    lend_python_to_plots()
    with _parts.in_use(), _screen(progress) as show:
        if not apart:
            return _execute(words, show)
        child = Child(_execute)
        try:
            return str(child.ask(words, show))
        finally:
            child.close()


class _Workers:
    """Serves the command's threads, until anything goes wrong."""

    def __init__(self, count: int, stack: ExitStack) -> None:
        self.errors: list[BaseException] = []
        self._idle: queue.SimpleQueue[Child] = queue.SimpleQueue()
        for _ in range(count):
            child = Child(lambda request, tell: _core.serve(request))
            stack.callback(child.close)
            self._idle.put(child)

    def ask(self, request: str) -> str | None:
        child = self._idle.get()
        try:
            return None if self.errors else str(child.ask(request))
        except BaseException as error:
            self.errors.append(error)
            return None
        finally:
            self._idle.put(child)


def run_with_workers(words: list[str], jobs: int | None, progress: bool | None) -> None:
    """A subcommand that fills a store. Only the main thread gets a Ctrl-C, so that one waits."""
    jobs = _core.available_cores() if jobs is None else jobs
    if not hasattr(jobs, "__index__") or not 1 <= jobs <= 4096:
        raise _core.InputError(f"jobs = {jobs!r} is not allowed; allowed: from 1 to 4096")
    lend_python_to_plots()
    news: queue.SimpleQueue[Any] = queue.SimpleQueue()
    ended = threading.Event()

    def work() -> None:
        try:
            _execute([words[0], f"--jobs={jobs}", *words[1:]], news.put, workers.ask)
        except BaseException as error:
            workers.errors.append(error)
        ended.set()
        news.put(("progress", ""))  # which wakes the main thread

    thread = threading.Thread(target=work, daemon=True)
    with _parts.in_use(), _screen(progress) as show:
        try:
            with ExitStack() as stack:
                workers = _Workers(jobs, stack)
                thread.start()
                while not ended.is_set() or not news.empty():
                    with suppress(queue.Empty):
                        show(news.get(timeout=PATIENCE_S))
        finally:
            if thread.ident is not None:
                thread.join()  # its workers are gone, so it stores what it has and ends
    if workers.errors:
        raise workers.errors[0]

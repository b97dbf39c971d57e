"""Long calls. They run on a thread of their own, so that this one can show progress and get
Ctrl-C."""

import sys
import threading
from typing import Any, Callable, NamedTuple, Optional, TypeVar, Union

from ._library import Handle, call, get

T = TypeVar("T")


class Progress(NamedTuple):
    """How far a long call is. `best` has the best value so far of each objective."""

    share_done: float
    evaluations: int
    best: dict[str, float]

    def __str__(self) -> str:
        best = "".join(f", {name} {value:.5g}" for name, value in self.best.items())
        return f"{100 * self.share_done:3.0f} %, {self.evaluations} evaluations{best}"


ProgressChoice = Union[None, bool, Callable[[Progress], object]]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a call. `result` is the front or the plan so far, or None."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


def new_stop() -> Handle:
    return Handle("stop", call("stop_create"))


class LongCall:
    """The library's callbacks set `latest`, and its work watches `stop`."""

    def __init__(self, progress: ProgressChoice, stop: Handle) -> None:
        if progress is None:
            progress = "ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty()) or False
        if not isinstance(progress, bool) and not callable(progress):
            raise TypeError("progress must be None, True, False or a function")
        self._progress = progress
        self._stop = stop
        self._shown: Optional[Progress] = None
        self.latest: Optional[Progress] = None

    def _show(self) -> None:
        latest = self.latest
        if latest is None or latest is self._shown or not self._progress:
            return
        self._shown = latest
        if callable(self._progress):
            self._progress(latest)
        else:
            print(f"\r{latest!s:<79}", end="", file=sys.stderr, flush=True)

    def _set_stop(self, is_set: bool) -> None:
        get("stop_set", self._stop, is_set)

    def _halt(self, done: threading.Event) -> None:
        """The work may use the caller's objects, so even a second Ctrl-C has to wait for it."""
        while not done.is_set():
            try:
                self._set_stop(True)
                done.wait()
            except BaseException:
                continue

    def run(self, work: Callable[[], T]) -> T:
        results: list[T] = []
        failures: list[BaseException] = []
        done = threading.Event()
        claim = threading.Lock()  # the thread takes it to begin, or this one to call it off

        def run_work() -> None:
            try:
                if claim.acquire(blocking=False):
                    results.append(work())
            except BaseException as failure:
                failures.append(failure)
            done.set()

        self._set_stop(False)
        try:
            threading.Thread(target=run_work, daemon=True).start()
            while not done.wait(0.2):
                self._show()
            if self._shown or callable(self._progress):
                self._show()
        except BaseException as cause:
            if not claim.acquire(blocking=False):
                self._halt(done)
            if isinstance(cause, KeyboardInterrupt):
                raise Interrupted(results[0] if results else None) from None
            raise
        finally:
            if self._shown and self._progress is True:
                print(file=sys.stderr)
        if failures:
            raise failures[0]
        return results[0]

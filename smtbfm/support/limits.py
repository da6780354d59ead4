"""The clock and the memory gauge of one check. Every long loop calls `poll` now and then."""

from __future__ import annotations

import os
import sys
from time import monotonic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import TypeVar

    Item = TypeVar("Item")

MEMORY_INTERVAL = 0.02  # seconds
PROGRESS_INTERVAL = 0.25
ITEMS_BETWEEN_POLLS = 512
NEVER = float("inf")


class GaveUp(Exception):
    """The check ends as `unknown`. The reason is one of SMT-LIB's; the message says more."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(message)
        self.reason = reason


def paced(items: Iterable[Item], poll: Callable[[], None]) -> Iterator[Item]:
    """The items, with a poll after every so many: for loops whose turns are all short."""
    for count, item in enumerate(items, 1):
        if count % ITEMS_BETWEEN_POLLS == 0:
            poll()
        yield item


def resident_megabytes() -> float:
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
    except OSError:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak / (2**20 if sys.platform == "darwin" else 2**10)


def require_memory(megabytes: int) -> None:
    """Zero is no limit."""
    if megabytes and resident_megabytes() > megabytes:
        raise GaveUp("memout", f"the process grew past {megabytes} MB")


def is_lack_of_memory(error: BaseException) -> bool:
    """A compiled module that is loaded at its first use may be what finds no room."""
    is_unloadable = isinstance(error, ImportError) and "failed to map" in str(error)
    return is_unloadable or isinstance(error, MemoryError)


def return_freed_memory() -> None:
    """glibc keeps freed pages, which would count against the next check's limit."""
    try:
        import ctypes
    except (ImportError, MemoryError):  # there is no room even for that
        return
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)


class Limits:
    def __init__(self) -> None:
        self.users = 0  # the checks and drivers that are running under these limits
        self.start(0, 0, None)

    def start(self, seconds: float, megabytes: int, report: Callable[[float], None] | None) -> None:
        """Zero is no limit. `report` gets the elapsed time a few times a second."""
        self.started = monotonic()
        self.deadline = self.started + seconds if seconds else NEVER
        self.megabytes = megabytes
        self.next_gauge = self.started + MEMORY_INTERVAL if megabytes else NEVER
        self.report = report
        self.is_interrupted = False
        self.next_report = self.started + PROGRESS_INTERVAL

    def elapsed(self) -> float:
        return monotonic() - self.started

    def poll_interruption(self) -> None:
        if self.is_interrupted:
            raise GaveUp("incomplete", "the check was interrupted")

    def poll(self) -> None:
        """Raise GaveUp past a limit. As Python code, this also lets signal handlers run."""
        self.poll_interruption()
        now = monotonic()
        if now >= self.deadline:
            raise GaveUp("timeout", "the time limit was reached")
        if now >= self.next_gauge:
            self.next_gauge = now + MEMORY_INTERVAL
            require_memory(self.megabytes)
        if self.report and now >= self.next_report:
            self.next_report = now + PROGRESS_INTERVAL
            self.report(now - self.started)

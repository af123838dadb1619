"""Pages take turns. Python runs one thread at a time, so many pages drawn at once would all end late."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

LONGEST_TURN = 0.25  # seconds, after which the next page starts beside a slow one
CROWD = 3  # pages being drawn or waiting for it, from which on the pool of threads holds back


class Turns:
    def __init__(self) -> None:
        self.uncrowded = threading.Event()
        self.uncrowded.set()
        self._pages = 0
        self._counting = threading.Lock()
        self._queue = threading.Lock()
        self._last_ended = threading.Event()
        self._last_ended.set()
        self._own = threading.local()

    @contextmanager
    def take(self) -> Iterator[None]:
        if getattr(self._own, "ended", None):  # a part of a page that has its turn
            yield
            return
        self._count(+1)
        with self._queue:
            self._last_ended.wait(LONGEST_TURN)
            self._last_ended = self._own.ended = threading.Event()
        try:
            yield
        finally:
            self.give_way()
            self._own.ended = None
            self._count(-1)

    def give_way(self) -> None:
        """For a page that is about to wait."""
        if ended := getattr(self._own, "ended", None):
            ended.set()

    def _count(self, change: int) -> None:
        with self._counting:
            self._pages += change
            if self._pages < CROWD:
                self.uncrowded.set()
            else:
                self.uncrowded.clear()


TURNS = Turns()

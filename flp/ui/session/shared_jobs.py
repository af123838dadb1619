"""Work that is done once for all who ask for it. Each visitor has a job of their own, which follows it."""

import threading
from collections.abc import Callable, Sequence

from flp.ui.session.jobs import Job, Jobs, Work
from flp.ui.session.pool import Lane
from flp.ui.session.shared import SharedValues

RELAY_SECONDS = 0.25  # between looks at the work's progress, and at Cancel


class SharedJob(Job):
    """It is cancelled once all its followers are."""

    def __init__(self, key: object, lane: Lane) -> None:
        super().__init__(key, None)
        self.lane: Lane = lane
        self._followers: list[Job] = []
        self._lock = threading.Lock()

    def accept(self, follower: Job) -> bool:
        """False if it has been cancelled or has failed, and so has no whole result to give."""
        with self._lock:
            if self.cancel.is_set() or self.error:
                return False
            if not self.done.is_set():
                self._followers = [*self._remaining(), follower]
                self.lane.served = len(self._followers)
            return True

    def relay(self, follower: Job, is_enough: Callable[[], bool] = lambda: False) -> None:
        """Pass on the progress until the work ends, or the follower is cancelled or has had enough."""
        self._copy_to(follower)
        while not self.done.wait(RELAY_SECONDS):
            self._copy_to(follower)
            if follower.cancel.is_set() and self._cancel_if_abandoned():
                self.done.wait()  # for its best so far
            elif follower.cancel.is_set() or is_enough():
                return
        self._copy_to(follower)
        if self.cancel.is_set():
            follower.cancel.set()

    def wait_for_follower(self) -> None:
        """For work that can pause. It does while all its followers have had enough, but may come back."""
        while all(each.done.is_set() for each in self._remaining()):
            if self._cancel_if_abandoned() or self.cancel.wait(RELAY_SECONDS):
                return

    def _remaining(self) -> list[Job]:
        return [each for each in self._followers if not each.cancel.is_set()]

    def _cancel_if_abandoned(self) -> bool:
        with self._lock:
            if not self._remaining():
                self.cancel.set()
            return self.cancel.is_set()

    def _copy_to(self, follower: Job) -> None:
        follower.share = self.share
        follower.status = self.status
        follower.preview = self.preview
        follower.value = self.value
        follower.error = self.error


_JOBS: SharedValues[SharedJob] = SharedValues()
_STARTING = threading.Lock()


def source_for(
    jobs: Jobs,
    name: str,
    follower: Job,
    work: Work,
    stages: Sequence[str],
    shared_key: object,
    head_start: float = 0.0,
) -> SharedJob:
    """The work with this key, which is started unless it is known. With no key, no other visitor finds it."""
    with _STARTING:
        known = _JOBS.find(name, shared_key)
        if known and known.accept(follower):
            return known
        source = SharedJob(shared_key, jobs.lane(head_start))
        source.accept(follower)
        if shared_key is not None:
            _JOBS.keep(name, shared_key, source)
    jobs.launch(source, work, stages, source.lane)
    return source


def start_shared(
    jobs: Jobs, name: str, job: Job, work: Work, stages: Sequence[str], shared_key: object
) -> Job:
    """As `Jobs.start`. The key must stand for all that the result holds; with None it is not shared."""
    if shared_key is None:
        return jobs.start(name, job, work, stages)
    source = source_for(jobs, name, job, work, stages, shared_key)
    return jobs.start(name, job, lambda follower, _: source.relay(follower), stages)

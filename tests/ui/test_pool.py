import threading

import pytest

from flp.ui.session.pool import FairPool, Lane


def test_a_visitors_backlog_does_not_shut_another_out():
    pool, release = FairPool(2), threading.Event()
    busy, other = Lane(pool), Lane(pool)
    backlog = [busy.submit(release.wait) for _ in range(20)]
    assert other.submit(lambda: "served").result(30) == "served"
    assert sum(future.running() for future in backlog) <= 2
    release.set()
    assert all(future.result(30) for future in backlog)


def test_visitors_take_turns():
    pool, gates, order = FairPool(1), [threading.Event(), threading.Event()], []
    started = threading.Barrier(3)
    for gate in gates:
        Lane(pool).submit(lambda gate=gate: (started.wait(), gate.wait()))
    started.wait(30)
    lanes = {name: Lane(pool) for name in "abc"}
    futures = [lanes[name].submit(order.append, name) for name in "aaabbc"]
    gates[0].set()
    for future in futures:
        future.result(30)
    gates[1].set()
    assert "".join(order) == "abcaba"


def test_a_failing_task_does_not_end_its_thread():
    lane = Lane(FairPool(1))
    for _ in range(3):
        with pytest.raises(ZeroDivisionError):
            lane.submit(lambda: 1 / 0).result(30)

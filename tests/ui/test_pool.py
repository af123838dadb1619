import threading
from concurrent.futures import wait

import pytest

from flp.ui.session import turns
from flp.ui.session.pool import MANY_WAITING, FairPool, Lane


def test_a_visitors_backlog_does_not_shut_another_out():
    pool, release = FairPool(2), threading.Event()
    busy, other = Lane(pool, "one"), Lane(pool, "other")
    backlog = [busy.submit(release.wait) for _ in range(20)]
    assert other.submit(lambda: "served").result(30) == "served"
    assert sum(future.running() for future in backlog) <= 2
    release.set()
    assert all(future.result(30) for future in backlog)


def test_short_jobs_go_first_and_a_long_one_still_gets_turns():
    pool, gates, order = FairPool(1), [threading.Event(), threading.Event()], []
    started = threading.Barrier(3)
    for gate in gates:
        Lane(pool, gate).submit(lambda gate=gate: (started.wait(), gate.wait()))
    started.wait(30)
    lanes = {"L": Lane(pool, "long"), "s": Lane(pool, "short"), "!": Lane(pool, "urgent", head_start=10)}
    lanes["L"].used = 10
    lanes["s"].used, lanes["s"].share_done = 20, 0.9
    futures = [lanes[name].submit(order.append, name) for name in "LLLsssss!"]
    gates[0].set()
    for future in futures:
        future.result(30)
    gates[1].set()
    assert "".join(order) == "!LsssLssL"


def test_others_hold_back_between_the_tasks_of_a_job_that_holds_up_many(monkeypatch):
    monkeypatch.setattr("flp.ui.session.pool.RESERVED_SECONDS", 60)
    monkeypatch.setattr("flp.ui.session.pool.HOLD_BACK_SECONDS", 60)
    pool, together = FairPool(1), threading.Barrier(2)
    shared = [Lane(pool, visitor, head_start=1) for visitor in "ab"]
    for lane in shared:
        lane.served = MANY_WAITING
    for future in [lane.submit(together.wait, 30) for lane in shared]:  # so both threads have had a task
        future.result(30)
    other = Lane(pool, "other").submit(int)
    assert not wait([other], 0.2).done
    assert shared[0].submit(lambda: "served").result(30) == "served"


def test_a_page_waits_until_the_one_before_it_gives_way(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_TURN", 60)
    pages, drawn = turns.Turns(), threading.Event()

    def draw():
        with pages.take():
            drawn.set()

    with pages.take(), pages.take():  # a part of a page does not wait for the page
        threading.Thread(target=draw).start()
        assert not drawn.wait(0.1)
        pages.give_way()
        assert drawn.wait(30)


def test_a_failing_task_does_not_end_its_thread():
    lane = Lane(FairPool(1), "one")
    for _ in range(3):
        with pytest.raises(ZeroDivisionError):
            lane.submit(lambda: 1 / 0).result(30)

"""How long the driver makes its searches under a time limit. The clock is the test's own."""

from types import SimpleNamespace

import pytest

from flp.engines import driver
from flp.engines.qap import QapSearcher
from flp.engines.workers import InlineExecutor, Workers
from flp.model.settings import Settings
from flp.samples import load_sample
from flp.search import stopping

STEPS = 10


def levels_of_searches(monkeypatch, seconds, fills_time):
    """A search at level 0 takes one second, and each level doubles that."""
    clock = SimpleNamespace(now=0.0)
    levels = []

    class Timed(QapSearcher):
        def search(self, index, level, rng, plots, target):
            levels.append(level)
            for _ in range(STEPS):
                clock.now += 2**level / STEPS
                yield self.assignment.owners(rng.permutation(len(self.problem.names)))

    for module in (driver, stopping):
        monkeypatch.setattr(module, "time", SimpleNamespace(perf_counter=lambda: clock.now))
    monkeypatch.setattr(driver, "PROOF_AFTER", 100)
    searcher = Timed(load_sample("nugent-30"))
    searcher.fills_time = fills_time
    workers = Workers(InlineExecutor(), 1)
    stop = stopping.StopRule(seconds)
    driver.Driver(searcher, Settings(seconds=seconds), stop, workers, lambda *_: None).solve()
    return levels


def test_the_second_search_takes_the_time_that_is_left(monkeypatch):
    first, second = levels_of_searches(monkeypatch, 9, fills_time=True)
    assert first == 0
    assert 2**second == pytest.approx(8 * driver.STRETCH_MARGIN)


def test_a_long_limit_is_reached_in_steps(monkeypatch):
    levels = levels_of_searches(monkeypatch, 100, fills_time=True)
    assert [2**level for level in levels] == pytest.approx([1, 32, 67 * driver.STRETCH_MARGIN])


def test_other_searchers_take_no_heed_of_the_clock(monkeypatch):
    assert levels_of_searches(monkeypatch, 9, fills_time=False) == [0, 0.5, 1, 1.5, 2]

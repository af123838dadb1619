"""A crowd changes pages for a minute, while one in five keeps searching and the others keep comparing.

python -m benchmarks.load [--case opening|shop] [--visitors 50] [--seconds 60] [--checkout FOLDER]

opening: all stay on the opening sample. Those who search choose a new seed each time, and the others keep
         the usual one, as most visitors would.
shop:    the searches are on the shop and the comparisons on nugent-30, all with new seeds. So no result
         can be shared.

The visitors are no browsers, since fifty of those would take the cores from the server.
"""

import argparse
import asyncio
import itertools
import random
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.app import PeakMemory, compile_all, server_of
from benchmarks.tab import Tab
from flp.resources import APP_ROOT

ARRIVAL_SECONDS = 10  # over which the visitors come
READING_SECONDS = (1, 5)  # on a page, before the next click
SEARCHING_EVERY = 5  # visitors
WARM_UP_SEED = 999
FIRST_PLAN = "below today's"
BUSY = "server was busy"


class Habit(NamedTuple):
    """What a visitor does again and again. After these pages, each looks at Problem and Links."""

    sample: str | None
    pages: tuple[str, ...]
    changes_seed: bool


CASES = {  # those who search, and the others
    "opening": (Habit(None, ("layout",), True), Habit(None, ("layout", "compare"), False)),
    "shop": (Habit("shop", ("layout",), True), Habit("nugent-30", ("compare",), True)),
}


class Times:
    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.unfinished: dict[str, list[float]] = defaultdict(list)
        self.busy: Counter[str] = Counter()

    @contextmanager
    def of(self, what: str) -> Iterator[None]:
        began = time.perf_counter()
        try:
            yield
        except asyncio.CancelledError:
            self.unfinished[what].append(time.perf_counter() - began)
            raise
        self.seconds[what].append(time.perf_counter() - began)

    def report(self) -> None:
        for what in sorted({*self.seconds, *self.unfinished}):
            parts = [f"{what}: {len(self.seconds[what])} times"]
            if self.seconds[what]:
                middle, late, worst = np.percentile(self.seconds[what], [50, 95, 100])
                parts.append(f"median {middle:.2f} s, p95 {late:.2f} s, worst {worst:.2f} s")
            if self.busy[what]:
                parts.append(f"{self.busy[what]} said that the server was busy")
            if waits := self.unfinished[what]:
                parts.append(f"{len(waits)} still under way at the end, for up to {max(waits):.0f} s")
            print("; ".join(parts))


async def search(tab: Tab, seed: int | None, times: Times) -> None:
    what = "Searches with the usual seed" if seed is None else "Searches with a new seed"
    if seed is not None:
        await tab.enter("Seed", seed)
    with times.of(f"{what}, to their end"):
        with times.of(f"{what}, to a plan that is better than today's"):
            if seed is not None:
                await tab.click("Find the best layout")
            while tab.poll and FIRST_PLAN not in tab.text:
                await tab.poll_once()
        await tab.wait_for("not proved optimal")
    if BUSY in tab.text:
        times.busy[f"{what}, to their end"] += 1


async def compare(tab: Tab, seed: int | None, times: Times) -> None:
    with times.of("Comparisons"):
        if seed is not None:
            await tab.enter("Seed", seed)
        await tab.wait_for("Against random starts")


async def visit(tab: Tab, habit: Habit, number: int, times: Times) -> None:
    chance = random.Random(number)
    await asyncio.sleep(chance.uniform(0, ARRIVAL_SECONDS))
    with times.of("First pages"):
        await tab.go("")
    if habit.sample:
        await tab.choose_sample(habit.sample)
    for seed in itertools.count(1000 * number + 1):
        for page in (*habit.pages, "", "links"):
            await asyncio.sleep(chance.uniform(*READING_SECONDS))
            with times.of("Page changes"):
                await tab.go(page)
            if page in habit.pages:
                work = search if page == "layout" else compare
                await work(tab, seed if habit.changes_seed else None, times)


async def warm_up(port: int, habits: tuple[Habit, Habit]) -> None:
    """One visitor makes the server import its pages and load its kernels. The seed is nobody else's."""
    for habit in habits:
        tab = await Tab.open(port)
        await tab.go("")
        if habit.sample:
            await tab.choose_sample(habit.sample)
        await tab.go("links")
        await tab.enter("Seed", WARM_UP_SEED)
        await tab.go(habit.pages[-1])
        while tab.poll and FIRST_PLAN not in tab.text:
            await tab.poll_once()
        await tab.socket.close()


async def measure(port: int, case: str, visitors: int, seconds: float) -> Times:
    searching, others = CASES[case]
    await warm_up(port, CASES[case])
    times = Times()
    habits = [others if number % SEARCHING_EVERY else searching for number in range(visitors)]
    tabs = [await Tab.open(port) for _ in habits]
    visits = [visit(tabs[number], habit, number, times) for number, habit in enumerate(habits)]
    with suppress(TimeoutError):  # the visitors never end by themselves
        await asyncio.wait_for(asyncio.gather(*visits), seconds)
    for tab in tabs:
        tab.socket.transport.abort()  # or the server, as it ends, would wait for tabs that no longer read
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--case", choices=CASES, default="opening")
    parser.add_argument("--visitors", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--checkout", type=Path, default=APP_ROOT, help="another version's folder")
    options = parser.parse_args()
    compile_all(options.checkout)  # the first start on a machine is measured in app.py
    with server_of(options.checkout) as server:
        memory = PeakMemory(server.process.pid)
        asyncio.run(measure(server.port, options.case, options.visitors, options.seconds)).report()
    print(f"No error. The server's peak memory: {memory.peak:.0f} MB.")


if __name__ == "__main__":
    main()

"""Fifty visitors change pages for two minutes. Ten keep solving the shop, and the others keep comparing.

python -m benchmarks.load

The visitors speak the browser's protocol over loopback, polling as a page does. Fifty real browsers
would take the cores from the server that is being measured.
"""

import asyncio
import itertools
import random
import time
from typing import NamedTuple

import numpy as np
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import flp
from benchmarks.app import PeakMemory
from flp.engines.warmup import STAGES
from flp.project.link import PARAMETER, pack
from flp.project.project import Project
from flp.ui.session.compiling import compiler
from tests.driving import Server

VISITORS, SOLVING, SECONDS = 50, 10, 120
ARRIVAL_SECONDS = 10  # over which the visitors come
READING_SECONDS = (1, 5)  # on a page, before the next click


class Tab:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket, self.page, self.page_hash, self.poll = socket, "", "", None
        self.widgets: dict[str, str] = {}
        self.text = ""

    async def run(
        self, page: str | None = None, query: str = "", fragment: str = "", **widget: object
    ) -> float:
        """One rerun, to its end. Returns its seconds."""
        if page is not None:
            self.page, self.page_hash = page, ""
        request, began = BackMsg(), time.perf_counter()
        state = request.rerun_script
        state.page_name, state.query_string, state.fragment_id = self.page, query, fragment
        state.page_script_hash = self.page_hash
        state.context_info.timezone, state.context_info.url = "UTC", "http://127.0.0.1/"
        if widget:
            state.widget_states.widgets.add(**widget)
        await self.socket.send(request.SerializeToString())
        while not self._take(ForwardMsg.FromString(await self.socket.recv())):
            pass
        return time.perf_counter() - began

    async def wait_for(self, words: str) -> None:
        while self.poll:
            await asyncio.sleep(self.poll.interval)
            await self.run(fragment=self.poll.fragment_id)
        if words not in self.text:
            raise RuntimeError(f"The page {self.page} ended without “{words}”.")

    def _take(self, message: ForwardMsg) -> bool:
        kind, element = message.WhichOneof("type"), message.delta.new_element
        if kind == "navigation":  # only a run of the whole page sends it
            self.poll, self.text, self.page_hash = None, "", message.navigation.page_script_hash
        elif kind == "auto_rerun":
            self.poll = message.auto_rerun
        elif element.HasField("exception") or element.alert.format == Alert.ERROR:
            raise RuntimeError(f"The page {self.page} shows an error: {element}")
        self.text += element.markdown.body
        self.widgets |= {
            each.label.split()[0]: each.id for each in (element.button, element.number_input) if each.id
        }
        return kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Task(NamedTuple):
    """What a visitor does again and again, each time with another seed."""

    sample: str
    page: str
    outcome: str


COMPARING = Task("nugent-30", "compare", "Against random starts")
SOLVING_THE_SHOP = Task("shop", "layout", "not proved optimal")


async def visit(tab: Tab, task: Task, number: int, changes: list[float], waits: list[float]) -> None:
    chance, end = random.Random(number), time.perf_counter() + SECONDS
    await asyncio.sleep(chance.uniform(0, ARRIVAL_SECONDS))
    await tab.run("", f"{PARAMETER}={pack(Project(flp.load(task.sample)))}")
    for seed in itertools.count(1000 * number + 1):
        await asyncio.sleep(chance.uniform(*READING_SECONDS))
        changes.append(await tab.run(task.page))
        began = time.perf_counter()
        await tab.run(id=tab.widgets["Seed"], double_value=seed)
        if task is SOLVING_THE_SHOP and not tab.poll:
            await tab.run(id=tab.widgets["Find"], trigger_value=True)
        await tab.wait_for(task.outcome)
        waits.append(time.perf_counter() - began)
        for page in ("", "links"):
            await asyncio.sleep(chance.uniform(*READING_SECONDS))
            changes.append(await tab.run(page))
        if time.perf_counter() > end:
            return


async def measure(server: Server) -> None:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    tasks = [SOLVING_THE_SHOP] * SOLVING + [COMPARING] * (VISITORS - SOLVING)
    changes, waits, memory = [], {task: [] for task in tasks}, PeakMemory(server.process.pid)
    visits = [
        visit(Tab(await connect(address, max_size=None, proxy=None)), task, number, changes, waits[task])
        for number, task in enumerate(tasks)
    ]
    await asyncio.wait_for(asyncio.gather(*visits), 5 * SECONDS)
    print("No error.")
    for task, own in waits.items():
        print(f"{len(own)} times {task.page} on {task.sample}, each in {np.median(own):.1f} s (median).")
    middle, late, worst = np.percentile(changes, [50, 95, 100])
    print(f"{len(changes)} page changes: median {middle:.2f} s, p95 {late:.2f} s, worst {worst:.2f} s.")
    print(f"The server's peak memory: {memory.peak:.0f} MB.")


if __name__ == "__main__":
    compiler().wait(*STAGES)  # the first start on a machine is measured in app.py
    with Server() as running:
        asyncio.run(measure(running))

"""Twenty visitors keep running Compare on nugent-30 and changing pages, while one runs both experiments.

python -m benchmarks.load

The visitors speak the browser's protocol over loopback, polling as a page does. Twenty real browsers
would take the cores from the server that is being measured.
"""

import asyncio
import itertools
import random
import time

import numpy as np
import psutil
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import flp
from flp.engines.warmup import STAGES
from flp.project.link import PARAMETER, pack
from flp.project.project import Project, Studies
from flp.samples import FAMILIES, PUBLISHED
from flp.study.experiments import ExperimentPlan
from flp.ui.compiling import compiler
from tests.driving import Server

VISITORS, MOST_SECONDS = 20, 600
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


async def compare(
    tab: Tab, number: int, over: asyncio.Event, changes: list[float], waits: list[float]
) -> None:
    chance, link = random.Random(number), f"{PARAMETER}={pack(Project(flp.load('nugent-30')))}"
    await tab.run("", link)
    for seed in itertools.count(1000 * number + 1):
        changes.append(await tab.run("compare"))
        began = time.perf_counter()
        await tab.run(id=tab.widgets["Seed"], double_value=seed)
        await tab.wait_for("Against random starts")
        waits.append(time.perf_counter() - began)
        for page in ("", "links"):
            await asyncio.sleep(chance.uniform(*READING_SECONDS))
            changes.append(await tab.run(page))
        await asyncio.sleep(chance.uniform(*READING_SECONDS))
        if over.is_set():
            return


async def experiment(tab: Tab, over: asyncio.Event) -> float:
    project = Project(
        flp.load("nugent-30"), studies=Studies(experiment=ExperimentPlan((*FAMILIES, *PUBLISHED)))
    )
    began = time.perf_counter()
    await tab.run("experiments", f"{PARAMETER}={pack(project)}")
    if not tab.poll:
        await tab.run(id=tab.widgets["Run"], trigger_value=True)
    await tab.wait_for("of 39 conditions")
    over.set()
    return time.perf_counter() - began


async def measure(server: Server) -> None:
    address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
    tabs = [Tab(await connect(address, max_size=None, proxy=None)) for _ in range(VISITORS + 1)]
    over, changes, waits, peak = asyncio.Event(), [], [], 0
    visits = [compare(tab, number, over, changes, waits) for number, tab in enumerate(tabs[1:])]
    work = asyncio.ensure_future(
        asyncio.wait_for(asyncio.gather(experiment(tabs[0], over), *visits), MOST_SECONDS)
    )
    process = psutil.Process(server.process.pid)
    while not work.done():
        peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
        await asyncio.sleep(0.2)
    print(f"No error. The experiments took {work.result()[0]:.0f} s.")
    middle, late, worst = np.percentile(changes, [50, 95, 100])
    print(f"{len(waits)} comparisons, each in {np.median(waits):.1f} s (median).")
    print(f"{len(changes)} page changes: median {middle:.2f} s, p95 {late:.2f} s, worst {worst:.2f} s.")
    print(f"The server's peak memory: {peak / 1e6:.0f} MB.")


if __name__ == "__main__":
    compiler().wait(*STAGES)  # the first start on a machine is measured in app.py
    with Server() as running:
        asyncio.run(measure(running))

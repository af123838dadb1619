"""A browser's tab without the browser: it speaks Streamlit's protocol, and polls as a page does."""

import asyncio
import time

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect


class Tab:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.page = ""
        self.page_hash = ""
        self.poll = None  # what the page has asked to be run again, while it shows a job's progress
        self.text = ""
        self.widgets: dict[str, str] = {}  # their ids, by their labels
        self.samples: list[str] = []
        self.cached: set[str] = set()  # large messages, which the server need not send twice

    @classmethod
    async def open(cls, port: int) -> "Tab":
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        return cls(await connect(address, max_size=None, proxy=None, ping_interval=None, open_timeout=None))

    async def go(self, page: str) -> float:
        """Returns the seconds until the page is whole."""
        self.page = page
        self.page_hash = ""
        return await self._run()

    async def choose_sample(self, name: str) -> None:
        option = next(each for each in self.samples if each.endswith(f"· {name}"))
        await self._run(id=self.widgets["Sample"], string_value=option)

    async def enter(self, label: str, number: float) -> None:
        await self._run(id=self.widgets[label], double_value=number)

    async def click(self, label: str) -> None:
        await self._run(id=self.widgets[label], trigger_value=True)

    async def poll_once(self) -> None:
        await asyncio.sleep(self.poll.interval)
        await self._run(fragment=self.poll.fragment_id)

    async def wait_for(self, words: str) -> None:
        while self.poll and words not in self.text:
            await self.poll_once()
        if words not in self.text:
            raise RuntimeError(f"The page “{self.page}” ended without “{words}”.")

    async def _run(self, fragment: str = "", **widget: object) -> float:
        request, began = BackMsg(), time.perf_counter()
        state = request.rerun_script
        state.page_name = self.page
        state.page_script_hash = self.page_hash
        state.fragment_id = fragment
        state.is_auto_rerun = bool(fragment)
        state.cached_message_hashes.extend(self.cached)
        if widget:
            state.widget_states.widgets.add(**widget)
        await self.socket.send(request.SerializeToString())
        while not self._take(ForwardMsg.FromString(await self.socket.recv())):
            pass
        return time.perf_counter() - began

    def _take(self, message: ForwardMsg) -> bool:
        """Returns whether the run has ended."""
        kind = message.WhichOneof("type")
        if message.metadata.cacheable:
            self.cached.add(message.hash)
        if kind == "navigation":  # only a run of the whole page sends it
            self.poll = None
            self.text = ""
            self.page_hash = message.navigation.page_script_hash
        elif kind == "auto_rerun":
            self.poll = message.auto_rerun
        elif kind == "delta":
            self._read(message.delta.new_element)
        return kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN

    def _read(self, element: Element) -> None:
        if element.HasField("exception") or element.alert.format == Alert.ERROR:
            raise RuntimeError(f"The page “{self.page}” shows an error: {element}")
        self.text += element.markdown.body + element.progress.text + element.alert.body
        for widget in (element.button, element.number_input, element.selectbox):
            if widget.id:
                self.widgets[widget.label] = widget.id
        if element.selectbox.label == "Sample":
            self.samples = list(element.selectbox.options)

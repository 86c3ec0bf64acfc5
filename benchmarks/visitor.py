"""A visitor without a browser. It sends a browser's messages, and draws nothing."""

from __future__ import annotations

import json
import time
from collections.abc import Iterator

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol


class Visitor:
    def __init__(self, socket: ClientConnection, page: str, link: str) -> None:
        self._socket = socket
        self._page = page
        self._link = link
        #: Like a browser, it keeps large messages, which the server then only refers to.
        self._cache: dict[str, ForwardMsg] = {}
        #: What the page shows, by place.
        self._shown: dict[tuple[int, ...], ForwardMsg] = {}
        #: The part of the page that asked to be run again and again, as a progress bar does.
        self._watching = ""
        self.errors: list[str] = []

    @classmethod
    async def arrive(cls, address: str, page: str, link: str) -> Visitor:
        """Open a page with the token of a link."""
        stream = f"{address.replace('http', 'ws', 1)}/_stcore/stream"
        socket = await connect(stream, subprotocols=[Subprotocol("streamlit")], max_size=None)
        visitor = cls(socket, page, link)
        await visitor._request()
        return visitor

    async def leave(self) -> None:
        await self._socket.close()

    @property
    def is_watching(self) -> bool:
        return bool(self._watching)

    def text(self) -> str:
        """Everything that the page was sent, as text to search."""
        content = b"".join(message.SerializeToString() for message in self._shown.values())
        return content.decode(errors="replace")

    async def send_event(self, key: str, event: dict[str, object]) -> float:
        """Act on the component with this key. Gives the milliseconds until the answer is whole."""
        for message in self._elements():
            component = message.delta.new_element.bidi_component
            if component.id.endswith(f"-{key}"):
                trigger = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{component.id}__events")
                trigger.json_trigger_value = json.dumps([{"event": "event", "value": event}])
                return await self._request(trigger, message.delta.fragment_id)
        raise LookupError(f"The page has no component {key}.")

    async def press(self, label: str) -> bool:
        """Press a button, if the page has it."""
        for message in self._elements():
            button = message.delta.new_element.button
            if button.label == label:
                trigger = WidgetState(id=button.id, trigger_value=True)
                await self._request(trigger, message.delta.fragment_id)
                return True
        return False

    async def watch(self) -> None:
        """Ask once for the progress of a job."""
        await self._request(fragment=self._watching)

    def _elements(self) -> Iterator[ForwardMsg]:
        return reversed(list(self._shown.values()))

    async def _request(self, trigger: WidgetState | None = None, fragment: str = "") -> float:
        message = BackMsg()
        rerun = message.rerun_script
        rerun.page_name = self._page
        rerun.query_string = f"link={self._link}"
        rerun.fragment_id = fragment
        rerun.cached_message_hashes.extend(self._cache)
        if trigger is not None:
            rerun.widget_states.widgets.append(trigger)
        start = time.perf_counter()
        await self._socket.send(message.SerializeToString())
        await self._take_answer(fragment)
        return 1000 * (time.perf_counter() - start)

    async def _take_answer(self, fragment: str) -> None:
        drawn: dict[tuple[int, ...], ForwardMsg] = {}
        was_watching = self._watching == fragment
        watching = ""
        while True:
            message = ForwardMsg.FromString(await self._socket.recv(decode=False))
            place = tuple(message.metadata.delta_path)
            if message.ref_hash:
                message = self._cache[message.ref_hash]
            elif message.metadata.cacheable:
                self._cache[message.hash] = message
            kind = message.WhichOneof("type")
            if kind == "delta":
                drawn[place] = message
                if message.delta.new_element.HasField("exception"):
                    self.errors.append(message.delta.new_element.exception.message)
            elif kind == "auto_rerun":
                watching = message.auto_rerun.fragment_id
            elif kind == "script_finished":
                if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    break
                drawn.clear()
                watching = ""
        if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
            self._shown = drawn
            self._watching = watching
            return
        self._shown = {
            place: shown
            for place, shown in self._shown.items()
            if shown.delta.fragment_id != fragment
        } | drawn
        if not was_watching:
            self._watching = watching

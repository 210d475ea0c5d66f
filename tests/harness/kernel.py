"""A kernel with the real `jupyter_client` connected to it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager

from . import PATIENCE

Message = dict[str, Any]


@dataclass
class Exchange:
    """A reply's content, and what was published for its request from busy to idle."""

    reply: dict[str, Any]
    published: list[Message]

    @property
    def status(self) -> str:
        return str(self.reply["status"])

    @property
    def kinds(self) -> list[str]:
        return [message["msg_type"] for message in self.published]

    def contents(self, *kinds: str) -> list[dict[str, Any]]:
        return [message["content"] for message in self.published if message["msg_type"] in kinds]

    @property
    def printed(self) -> str:
        return "".join(stream["text"] for stream in self.contents("stream"))

    @property
    def displays(self) -> list[dict[str, str]]:
        """The MIME bundles as they stand after all updates."""
        shown = enumerate(self.contents("display_data", "update_display_data"))
        return list({each["transient"].get("display_id", index): each["data"] for index, each in shown}.values())

    @property
    def text(self) -> str:
        return "\n".join(display["text/plain"] for display in self.displays)


class Kernel:
    def __init__(self, manager: KernelManager, client: BlockingKernelClient) -> None:
        self.manager = manager
        self.client = client

    @property
    def process(self) -> psutil.Process:
        return psutil.Process(getattr(self.manager.provisioner, "pid", -1))

    def send(self, kind: str, content: object, *, channel: str = "shell", metadata: Message | None = None) -> str:
        message = self.client.session.msg(kind, metadata=metadata) | {"content": content}
        getattr(self.client, f"{channel}_channel").send(message)
        return str(message["msg_id"])

    def submit(self, code: str, *, cell_id: str | None = None, **options: object) -> str:
        """Sends a cell and gives the request's id."""
        return self.send("execute_request", {"code": code, **options}, metadata={"cellId": cell_id} if cell_id else {})

    def next_published(self, request: str, kind: str | None = None) -> Message:
        """Skips what belongs to other requests, or is of another kind."""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request and kind in (None, message["msg_type"]):
                return message

    def until_idle(self, request: str) -> list[Message]:
        messages = [self.next_published(request)]
        while messages[-1]["content"].get("execution_state") != "idle":
            messages.append(self.next_published(request))
        return messages

    def reply(self, request: str, channel: str = "shell") -> dict[str, Any]:
        while True:
            message = getattr(self.client, f"get_{channel}_msg")(timeout=PATIENCE)
            if message["parent_header"]["msg_id"] == request:
                return dict(message["content"])

    def finish(self, request: str, channel: str = "shell") -> Exchange:
        return Exchange(self.reply(request, channel), self.until_idle(request))

    def run(self, code: str, *, cell_id: str | None = None, **options: object) -> Exchange:
        return self.finish(self.submit(code, cell_id=cell_id, **options))

    def ask(self, kind: str, **content: object) -> dict[str, Any]:
        return self.finish(self.send(kind, content)).reply

    def start(self, code: str, **options: Any) -> str:
        """Sends a cell and waits until it runs."""
        request = self.submit(code, **options)
        self.next_published(request, "execute_input")
        return request

    def interrupt(self) -> None:
        """Returns once the kernel has acknowledged the message."""
        self.reply(self.send("interrupt_request", {}, channel="control"), "control")


@contextmanager
def connected(manager: KernelManager) -> Iterator[Kernel]:
    """One more client, with an identity of its own."""
    client = BlockingKernelClient()
    client.load_connection_info(manager.get_connection_info())
    client.start_channels()
    try:
        client.wait_for_ready(timeout=PATIENCE)
        yield Kernel(manager, client)
    finally:
        client.stop_channels()


@contextmanager
def started(folder: Path, transport: str = "tcp", key: bytes | None = None, **options: object) -> Iterator[Kernel]:
    """A new kernel that works in `folder` and listens on loopback, or on socket files there."""
    address = "127.0.0.1" if transport == "tcp" else str(folder / "s")
    manager = KernelManager(
        kernel_name="prolog3",
        transport=transport,
        ip=address,
        connection_file=str(folder / "connection.json"),
        **options,
    )
    if key is not None:
        manager.session.key = key
    manager.start_kernel(cwd=str(folder))
    try:
        with connected(manager) as kernel:
            yield kernel
    finally:
        manager.shutdown_kernel(now=True)

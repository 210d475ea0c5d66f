"""A Jupyter Kernel Gateway on loopback, and a client that runs cells through its WebSocket."""

from __future__ import annotations

import json
import os
import secrets
import socket
import subprocess
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

from . import BIN, PATIENCE, wait_until
from .lab import PRIVATE_FOLDERS

HOST = "127.0.0.1"


class Gateway(NamedTuple):
    pid: int
    port: int
    token: str

    def request(self, scheme: str, path: str, body: str | None = None) -> HTTPRequest:
        url, headers = f"{scheme}://{HOST}:{self.port}/api/kernels{path}", {"Authorization": f"token {self.token}"}
        return HTTPRequest(url, "GET" if body is None else "POST", headers, body, request_timeout=PATIENCE)

    async def run_in_new_kernel(self, cells: list[str]) -> list[str]:
        """The status of each cell. The kernel is left running."""
        created = await AsyncHTTPClient().fetch(self.request("http", "", json.dumps({"name": "prolog3"})))
        channels = await websocket_connect(self.request("ws", f"/{json.loads(created.body)['id']}/channels"))
        statuses = []
        for code in cells:
            header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "session": "", "version": "5.4"}
            content = {"code": code, "silent": False, "stop_on_error": False}
            request = {"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"}
            await channels.write_message(json.dumps(request))
            while (text := await channels.read_message()) and json.loads(text)["msg_type"] != "execute_reply":
                pass
            statuses.append(json.loads(text)["content"]["status"] if text else "disconnected")
        channels.close()
        return statuses


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def started() -> Iterator[Gateway]:
    with socket.socket() as free:
        free.bind((HOST, 0))
        port, token = free.getsockname()[1], secrets.token_hex()
    command = [str(BIN / "jupyter-kernelgateway"), f"--ip={HOST}", f"--port={port}", "--log-level=ERROR"]
    with tempfile.TemporaryDirectory() as home:
        settings = dict.fromkeys(PRIVATE_FOLDERS, home) | {"KG_AUTH_TOKEN": token, "KG_PORT_RETRIES": "0"}
        with subprocess.Popen(command, cwd=home, env=os.environ | settings, stdin=subprocess.DEVNULL) as server:
            try:
                wait_until(lambda: is_listening(port), "the gateway starts")
                yield Gateway(server.pid, port, token)
            finally:
                server.terminate()

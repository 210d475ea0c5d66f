"""Drives the installed `prolog3` as its users' tools do: a Jupyter client, nbclient, and JupyterLab in a browser."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.prefix) / "bin"
BINARY = BIN / "prolog3"

# Seconds after which something is taken never to happen. It is no measure of speed, so a loaded machine passes too.
PATIENCE = 60


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.02)

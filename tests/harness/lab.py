"""JupyterLab on loopback, with settings of its own, and a Chromium that can reach nothing else."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from . import BIN, PATIENCE, wait_until

CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
SERVER_FLAGS = [
    "--no-browser",
    "--allow-root",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
PRIVATE_FOLDERS = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_SETTINGS_DIR"]
NOTEBOOK_PANEL = "window.jupyterapp?.shell.currentWidget"


def chromium_path() -> str | None:
    """The browser that the variable CHROMIUM names, or one on the PATH."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=CHROMIUM_FLAGS)


class Notebook:
    """A notebook that is open in JupyterLab."""

    def __init__(self, page: Page) -> None:
        self.page = page

    def command(self, name: str) -> None:
        """Starts one of JupyterLab's commands, and does not wait for its end."""
        self.page.evaluate("name => { window.jupyterapp.commands.execute(name) }", name)

    def run_all(self) -> None:
        self.page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")

    def trust(self) -> None:
        self.page.evaluate(f"for (const cell of {NOTEBOOK_PANEL}.model.cells) cell.trusted = true")

    def cell(self, index: int) -> Locator:
        return self.page.locator(".jp-Notebook .jp-Cell").nth(index)

    def output(self, index: int) -> Locator:
        return self.cell(index).locator(".jp-OutputArea")


class Lab:
    def __init__(self, browser: Browser, home: Path, url: str, token: str) -> None:
        self.browser, self.home, self.url, self.token = browser, home, url, token
        # Every cell is drawn, also those out of sight.
        self.configure("notebook-extension/tracker", windowingMode="none")
        self.configure("apputils-extension/notification", fetchNews="false")

    def configure(self, plugin: str, **settings: str) -> None:
        path = self.home / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings))

    @contextmanager
    def open(self, notebook: NotebookNode, theme: str = "Light", scale: float = 1) -> Iterator[Notebook]:
        """Stored outputs are untrusted, as in a notebook from someone else; fresh ones are trusted."""
        name = uuid.uuid4().hex
        nbformat.write(notebook, self.home / "work" / f"{name}.ipynb")
        self.configure("apputils-extension/themes", theme=f"JupyterLab {theme}")
        page = self.browser.new_page(viewport={"width": 1000, "height": 900}, device_scale_factor=scale)
        page.set_default_timeout(PATIENCE * 1000)
        try:
            page.goto(f"{self.url}lab/workspaces/{name}/tree/{name}.ipynb?token={self.token}")
            page.wait_for_function(f"{NOTEBOOK_PANEL}?.sessionContext?.session?.kernel?.status === 'idle'")
            page.evaluate("window.jupyterapp.restored.then(() => window.jupyterapp.shell.collapseLeft())")
            expect(page.locator("#jupyterlab-splash")).to_have_count(0)
            yield Notebook(page)
        finally:
            page.close()


@contextmanager
def jupyter_lab(browser: Browser) -> Iterator[Lab]:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "work").mkdir()
        private = dict.fromkeys([*PRIVATE_FOLDERS, "JUPYTERLAB_WORKSPACES_DIR"], folder)
        command = [str(BIN / "jupyter-lab"), "--ServerApp.log_level=ERROR", *SERVER_FLAGS]
        with subprocess.Popen(command, cwd=home / "work", env=os.environ | private, stdin=subprocess.DEVNULL) as server:
            try:
                # This page is written after the file that describes the server.
                wait_until(lambda: (home / f"jpserver-{server.pid}-open.html").exists(), "JupyterLab starts")
                info = json.loads((home / f"jpserver-{server.pid}.json").read_text())
                yield Lab(browser, home, info["url"], info["token"])
            finally:
                server.terminate()

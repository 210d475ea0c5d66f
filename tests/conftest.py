import os
import tempfile
from pathlib import Path

import pytest

from harness import kernel as kernels
from harness import lab as labs


def pytest_addoption(parser):
    parser.addoption("--interrupts", type=int, default=100, help="how many interrupts come at random moments")
    parser.addoption("--kernels", type=int, default=4, help="how many kernels run the tour behind one gateway")
    parser.addoption("--cells", type=int, default=1000, help="how many cells must leave the kernel's memory flat")


@pytest.fixture
def folder():
    """Unlike `tmp_path`, it has a path short enough for socket files."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture
def kernel(folder):
    with kernels.started(folder) as started:
        yield started


# Playwright keeps an event loop running, under which the blocking Jupyter clients are slow: hence not "session".
@pytest.fixture(scope="module")
def browser():
    if not labs.chromium_path():
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("no browser: install Chromium, or name one in the variable CHROMIUM")
    with labs.chromium() as started:
        yield started


@pytest.fixture(scope="module")
def lab(browser):
    with labs.jupyter_lab(browser) as started:
        yield started

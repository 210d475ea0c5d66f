"""Installs the committed project in each supported way, away from the checkout, and runs the tour on each kernel.

It builds the kernel three times, so it is not part of `make test`.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import BIN, ROOT, notebooks

REPOSITORY = ROOT.as_uri()


def run(*command: str | Path, cwd: Path) -> None:
    subprocess.run(command, cwd=cwd, check=True, stdin=subprocess.DEVNULL)


def from_wheel(prefix: Path) -> None:
    run(BIN / "maturin", "build", "--release", "--locked", "--out", prefix / "wheels", cwd=ROOT)
    run(prefix / "bin/pip", "install", "--quiet", *(prefix / "wheels").glob("*.whl"), cwd=prefix)


def from_git_with_pip(prefix: Path) -> None:
    run(prefix / "bin/pip", "install", "--quiet", f"git+{REPOSITORY}", cwd=prefix)


def from_git_with_cargo(prefix: Path) -> None:
    run("cargo", "install", "--quiet", "--locked", "--git", REPOSITORY, "--root", prefix, "prolog3", cwd=prefix)
    run(prefix / "bin/prolog3", "install", "--prefix", prefix, cwd=prefix)


def check(install: Callable[[Path], None]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder)
        run(sys.executable, "-m", "venv", prefix, cwd=prefix)
        install(prefix)
        data = prefix / "share/jupyter"
        for installed in ("kernels/prolog3/kernel.json", "labextensions/prolog3-highlighting/package.json"):
            if not (data / installed).exists():
                sys.exit(f"{install.__name__} did not install {installed}")
        # This comes before every other place where Jupyter looks for kernels.
        os.environ["JUPYTER_PATH"] = str(data)
        tour = shutil.copy(notebooks.NOTEBOOKS[0], prefix)
        run(BIN / "jupyter-nbconvert", "--execute", "--to", "html", "--log-level", "WARN", tour, cwd=prefix)
    print(f"{install.__name__}: the tour runs", flush=True)


if __name__ == "__main__":
    for way in (from_wheel, from_git_with_pip, from_git_with_cargo):
        check(way)

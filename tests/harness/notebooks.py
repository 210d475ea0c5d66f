"""Runs notebooks so that the same notebook always gets the same outputs.

A cell that is meant to fail has the tag `raises-exception`. One that shows times or memory has the tag `timing`.
"""

from __future__ import annotations

import copy
import json
import re
import shutil
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

from . import PATIENCE, ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
KERNELSPEC = {"name": "prolog3", "display_name": "Prolog III", "language": "prolog"}
QUANTITY = re.compile(r"\s*\d[\d.,]*( ?(ns|µs|ms|s|bytes|[kKMG]?i?B)\b)?")


def read(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def of_cells(*sources: str) -> NotebookNode:
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    notebook: NotebookNode = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})
    return notebook


def executed(stored: NotebookNode, folder: Path | None = None, *, allow_errors: bool = False) -> NotebookNode:
    """A copy with fresh outputs. It runs in a copy of `folder`, so it can read the files there and leaves none."""
    notebook = copy.deepcopy(stored)
    notebook.metadata.kernelspec = KERNELSPEC
    with tempfile.TemporaryDirectory() as scratch:
        if folder:
            shutil.copytree(folder, scratch, dirs_exist_ok=True)
        client = NotebookClient(notebook, timeout=5 * PATIENCE, record_timing=False, allow_errors=allow_errors)
        client.execute(cwd=scratch)
    for cell, before in zip(notebook.cells, stored.cells, strict=True):
        if cell.cell_type == "code":
            cell.outputs = join_streams(cell.outputs)
            if "timing" in cell.metadata.get("tags", []) and without_figures(cell) == without_figures(before):
                cell.outputs = before.outputs
    return notebook


def join_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Printed text is sent in pieces whose sizes depend on timing."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def without_figures(cell: NotebookNode) -> str:
    return QUANTITY.sub("#", json.dumps(cell.outputs, sort_keys=True, ensure_ascii=False))

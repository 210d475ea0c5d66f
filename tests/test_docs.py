import re
import subprocess

import pytest

from harness import BINARY, PATIENCE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CELL = re.compile(r"^```prolog3\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if CELL.search(page.read_text())], ids=lambda page: page.name)
def test_examples_print_what_they_say(page, tmp_path):
    cells = CELL.findall(page.read_text())
    files = [tmp_path / f"cell{number}" for number in range(len(cells))]
    for file, cell in zip(files, cells, strict=True):
        file.write_text(cell)
    done = subprocess.run([BINARY, "run", *files], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == re.findall(r"^%= (.*)$", "".join(cells), re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []

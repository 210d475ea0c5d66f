import re
import shlex
import subprocess

import pytest

from harness import BINARY, PATIENCE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def for_pages(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def run(*arguments):
    return subprocess.run([BINARY, *arguments], capture_output=True, text=True, timeout=PATIENCE)


@for_pages([page for page in PAGES if blocks(page, "prolog3")])
def test_cells_print_what_they_say(page, tmp_path):
    cells = blocks(page, "prolog3")
    files = [tmp_path / f"cell{number}" for number in range(len(cells))]
    for file, cell in zip(files, cells, strict=True):
        file.write_text(cell)
    done = run("run", *files)
    assert done.returncode == 0, done.stderr
    said = "".join(re.findall(r"^%= (.*\n)", "".join(cells), re.MULTILINE))
    with_gaps = ".*?".join(map(re.escape, said.split("…")))
    assert re.fullmatch(with_gaps, done.stdout, re.DOTALL), done.stdout


@for_pages([page for page in PAGES if blocks(page, "console")])
def test_commands_print_what_they_say(page):
    for example in "".join(blocks(page, "console")).split("$ prolog3 ")[1:]:
        command, printed = example.split("\n", 1)
        assert run(*shlex.split(command)).stdout == printed


@for_pages(PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []

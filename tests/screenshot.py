"""Takes a picture of some cells in JupyterLab."""

import argparse
from pathlib import Path

from harness import notebooks
from harness.lab import Notebook, chromium, jupyter_lab

UNSELECTED = """
.jp-cell-toolbar, .jp-Collapser { visibility: hidden }
.jp-Cell { outline: none !important; box-shadow: none !important }
"""


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a notebook, or a text file whose cells are parted by lines of ---")
    parser.add_argument("picture", type=Path, help="the PNG file to write")
    parser.add_argument("--cells", type=int, nargs=2, metavar=("FIRST", "LAST"), help="counted from 0; default: all")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--untrusted", action="store_true", help="show the outputs as a notebook from elsewhere does")
    parser.add_argument("--unfold", action="store_true", help="open everything that can be unfolded")
    parser.add_argument("--scale", type=float, default=1, help="device pixels to a CSS pixel")
    return parser.parse_args()


def capture(opened: Notebook, first: int, last: int, picture: Path) -> None:
    page = opened.page
    height = page.evaluate("document.querySelector('.jp-WindowedPanel-viewport').scrollHeight")
    page.set_viewport_size({"width": 1000, "height": height + 300})
    page.add_style_tag(content=UNSELECTED)
    opened.cell(0).scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    top, bottom = opened.cell(first).bounding_box(), opened.cell(last).bounding_box()
    if not top or not bottom:
        raise SystemExit("these cells are not shown")
    span = bottom["y"] + bottom["height"] - top["y"]
    page.screenshot(path=picture, clip={"x": top["x"], "y": top["y"], "width": top["width"], "height": span})


def main() -> None:
    args = arguments()
    if args.source.suffix == ".ipynb":
        notebook = notebooks.read(args.source)
    else:
        notebook = notebooks.of_cells(*args.source.read_text(encoding="utf-8").strip().split("\n---\n"))
    notebook = notebooks.executed(
        notebook, args.source.parent if args.source.suffix == ".ipynb" else None, allow_errors=True
    )
    first, last = args.cells or (0, len(notebook.cells) - 1)
    with (
        chromium() as browser,
        jupyter_lab(browser) as lab,
        lab.open(notebook, "Dark" if args.dark else "Light", args.scale) as opened,
    ):
        if not args.untrusted:
            opened.trust()
        if args.unfold:
            opened.page.evaluate("document.querySelectorAll('.jp-Cell details').forEach(each => each.open = true)")
        capture(opened, first, last, args.picture)


if __name__ == "__main__":
    main()

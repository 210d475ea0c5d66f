"""Runs notebooks and stores their outputs in them."""

import argparse
from pathlib import Path

import nbformat

from harness import notebooks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", metavar="NOTEBOOK", type=Path, nargs="*")
    for path in parser.parse_args().paths:
        nbformat.write(notebooks.executed(notebooks.read(path), path.parent), path)
        print(f"stored {path}")


if __name__ == "__main__":
    main()

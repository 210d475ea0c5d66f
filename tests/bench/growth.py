"""Measures how time and memory grow with the size of a problem. Times are of whole processes."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import Run, median_run, print_header, print_row, run_once

HERE = Path(__file__).resolve().parent
PROGRAM = HERE / "growth.pl"
ROUNDS = 3

# What is measured, the goal, and the larger size. The smaller is a tenth of it.
WORK = [
    ("assert, then retract by the second argument", "asserted", 1_000_000),
    ("build, map, sort and copy lists", "lists", 1_000_000),
    ("a chain of inequalities, then closed", "ordered", 10_000),
    ("a chain of equations, then solved", "equations", 10_000),
    ("a chain of implications, then forced", "implications", 10_000),
    ("a plain loop", "plain_loop", 100_000_000),
    ("a loop that posts and settles constraints", "constraint_loop", 100_000_000),
]


def measure(binary: str, files: list[Path], query: str, rounds: int = ROUNDS) -> Run:
    run = median_run([run_once([binary, "run", *map(str, files), "-q", query]) for _ in range(rounds)])
    if run.output.startswith("No answer"):
        sys.exit(f"{query} has no answer")
    return run


def print_growth(title: str, sizes: tuple[int, int], at_size: Callable[[int], Run]) -> None:
    small, large = map(at_size, sizes)
    runs = zip(sizes, (small, large), strict=True)
    cells = (f"{size:,}: {run.seconds * 1000:,.1f} ms, {run.peak_megabytes:.0f} MB" for size, run in runs)
    print_row(title, *cells, f"{large.seconds / small.seconds:.1f}")


def facts(binary: str, size: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "rows.pl")
        # Line by line, since a child's peak memory is never reported below this process's own.
        with table.open("w") as file:
            file.writelines(f"row({key}, name{key % 1000}, {3 * key}).\n" for key in range(size))
        return measure(binary, [table, PROGRAM], f"look_up({size}).")


def main(binary: str) -> None:
    print_header("work", "smaller", "larger", "ratio of times")
    print_growth("load facts, query each by two arguments", (100_000, 1_000_000), lambda size: facts(binary, size))
    for title, goal, most in WORK:

        def at_size(size: int, goal: str = goal) -> Run:
            return measure(binary, [PROGRAM], f"{goal}({size}).", ROUNDS if size < 10_000_000 else 1)

        print_growth(title, (most // 10, most), at_size)
    sentence = [HERE / "sentence.p3"]
    print_growth("the self-referential sentence", (20, 30), lambda n: measure(binary, sentence, f"Sentence({n}, C)?"))
    run = measure(binary, [PROGRAM], "projection(Facets).")
    print(f"\nProjecting 30 inequalities from 12 variables onto 3: {run.seconds * 1000:.0f} ms, {run.output.strip()}")
    run = measure(binary, [HERE / "diagnosis.pl"], ":- main.")
    print(f"Diagnosing a 32-bit adder: {run.seconds * 1000:.0f} ms")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])

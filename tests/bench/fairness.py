"""Measures the cost of fairness: naive reverse under each indexed strategy, against the compiled machine.

python tests/bench/fairness.py BINARY [STEPS]
"""

from __future__ import annotations

import resource
import subprocess
import sys
from pathlib import Path

from measure import print_header, print_row

PROGRAM = Path(__file__).with_suffix(".pl")
LENGTHS = (50, 100, 200, 400)
FAIR_STRATEGIES = ("indexed-stack", "goal-tree")
DEFAULT_STEPS = 30_000_000
REPEATS = 5


def steps_per_round(length: int) -> int:
    return (length + 1) * (length + 2) // 2


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def nanoseconds_per_step(binary: str, strategy: str, length: int, steps: int) -> float:
    """The best of several whole runs."""
    rounds = max(1, steps // steps_per_round(length))
    command = [binary, "run", str(PROGRAM), "-q", f":strategy {strategy}", "-q", f"rounds({length}, {rounds})"]
    return min(processor_seconds(command) for _ in range(REPEATS)) * 1e9 / (rounds * steps_per_round(length))


def main(binary: str, steps: int) -> None:
    print_header("elements", "`stack`, ns a step", *(f"`{name}`" for name in FAIR_STRATEGIES))
    for length in LENGTHS:
        standard = nanoseconds_per_step(binary, "stack", length, steps)
        ratios = (nanoseconds_per_step(binary, name, length, steps) / standard for name in FAIR_STRATEGIES)
        print_row(str(length), f"{standard:.1f}", *(f"{ratio:.1f} times" for ratio in ratios))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) == 3 else DEFAULT_STEPS)

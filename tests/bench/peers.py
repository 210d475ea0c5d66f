"""Times the programs of plain/ and constraints/ beside whichever of SWI-Prolog and GNU Prolog are installed.

Each contender runs `main` as a whole process, in turns, and must print the same. A ratio above 1 is in our favour.
"""

from __future__ import annotations

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Run, median_run, print_header, print_row, run_once

HERE = Path(__file__).resolve().parent
# GNU Prolog's stacks do not grow. The sizes are in kilobytes.
GNU_STACKS = dict.fromkeys(["GLOBALSZ", "LOCALSZ", "TRAILSZ"], "400000")
START_RUNS = 41

Commands = dict[str, list[str]]


def contenders(binary: str, program: Path, scratch: Path) -> Commands:
    in_marseille = program.with_suffix(".p3")
    commands = {"prolog3": [binary, "run", str(in_marseille if in_marseille.exists() else program), "-q", ":- main."]}
    if shutil.which("swipl"):
        commands["swipl -O"] = ["swipl", "-O", "-g", "main,halt", str(program)]
    if shutil.which("gplc") and program.parent.name == "plain":
        source = scratch / program.name
        source.write_text(f"{program.read_text()}:- initialization((main, halt)).\n")
        subprocess.run(["gplc", "--no-top-level", source.name], cwd=scratch, check=True)
        commands["gplc"] = [str(source.with_suffix(""))]
    return commands


def race(commands: Commands, rounds: int) -> dict[str, Run]:
    turns = [{name: run_once(command, GNU_STACKS) for name, command in commands.items()} for _ in range(rounds)]
    return {name: median_run([turn[name] for turn in turns]) for name in commands}


def printed(run: Run) -> list[str]:
    return re.sub(r"(\d)r(\d)", r"\1/\2", run.output).split()


def cell(run: Run, ours: Run) -> str:
    ratio = "" if run is ours else f" (**{run.seconds / ours.seconds:.1f}×**)"
    return f"{run.seconds * 1000:,.1f} ms{ratio}, {run.peak_megabytes:.0f} MB"


def compare_group(binary: str, group: str, rounds: int) -> None:
    ratios: dict[str, list[float]] = {}
    for position, program in enumerate(sorted((HERE / group).glob("*.pl"))):
        with tempfile.TemporaryDirectory() as scratch:
            runs = race(contenders(binary, program, Path(scratch)), rounds)
        ours = runs["prolog3"]
        if position == 0:
            print_header(group, *runs)
        for name, run in runs.items():
            if printed(run) != printed(ours):
                sys.exit(f"{program.name}: {name} printed {run.output[:200]!r}, and prolog3 {ours.output[:200]!r}")
            ratios.setdefault(name, []).append(run.seconds / ours.seconds)
        print_row(program.stem, *(cell(run, ours) for run in runs.values()))
    means = (f"**{statistics.geometric_mean(each):.1f}×**" for name, each in ratios.items() if name != "prolog3")
    print_row("geometric mean", "", *means)


def compare_start(binary: str) -> None:
    commands = {"prolog3": [binary, "run", "-q", "{x + 1 = 3}?"]}
    if shutil.which("swipl"):
        commands["swipl -g halt"] = ["swipl", "-g", "halt"]
    runs = race(commands, START_RUNS)
    print_header("start", *runs)
    print_row("to the first answer", *(cell(run, runs["prolog3"]) for run in runs.values()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    for group in ("constraints", "plain"):
        compare_group(arguments.binary, group, arguments.rounds)
    compare_start(arguments.binary)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Times the checker and SPIN on every arrangement of nine blocks and on three teams, and prints a table.

Needs Linux, cargo, cc and spin (Debian: apt-get install spin). Only the searches are timed, not the builds.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
EXPLORE9_STATES = 4_596_553
# How SPIN's verifier is compiled, and then run. One agent has nothing to reduce, and is fastest breadth first.
SPIN_OPTIONS = {
    "explore9": ("-DNOREDUCE -DBFS", "-w24"),
    "auction": ("", "-w24"),
    "alternating_bit": ("", "-w24 -m4000000"),
    "ring": ("", "-w24"),
}


@dataclass
class Measurement:
    wall_seconds: float
    peak_megabytes: float


@dataclass
class Contender:
    title: str
    command: list[str]
    cores: set[int]
    # What a run that reached every state and the right verdict prints, with the number of states as its group.
    expected: str
    spin: "Contender | None" = None
    states: int = 0
    runs: list[Measurement] = field(default_factory=list)

    def measure(self, directory: str) -> None:
        start = time.perf_counter()
        with subprocess.Popen(
            self.command,
            cwd=directory,
            stdout=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: os.sched_setaffinity(0, self.cores),
        ) as process:
            output = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        found = re.search(self.expected, output, re.DOTALL)
        if status != 0 or not found or "max search depth too small" in output:
            sys.exit(f"{self.title}: expected /{self.expected}/, but it printed:\n{output}")
        self.states = int(float(found[1]))
        self.runs.append(Measurement(wall, usage.ru_maxrss * 1024 / 1e6))

    def median(self) -> Measurement:
        return Measurement(
            statistics.median(run.wall_seconds for run in self.runs),
            statistics.median(run.peak_megabytes for run in self.runs),
        )


def build_checker() -> str:
    command = ["cargo", "build", "--release", "--bench", "checker", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=HERE, check=True, stdout=subprocess.PIPE, text=True).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    return next(str(it["executable"]) for it in messages if it.get("executable") and it["target"]["name"] == "checker")


def build_spin(model: str, directory: str) -> None:
    shutil.copy(HERE / f"{model}.pml", directory)
    subprocess.run(["spin", "-a", f"{model}.pml"], cwd=directory, check=True, stdout=subprocess.DEVNULL)
    options = SPIN_OPTIONS[model][0].split()
    subprocess.run(["cc", "-O2", "-DSAFETY", *options, "-o", model, "pan.c"], cwd=directory, check=True)


def contenders(model: str, checker: str) -> list[Contender]:
    cores = os.sched_getaffinity(0)
    one, count = {max(cores)}, f"({EXPLORE9_STATES})" if model == "explore9" else r"([\d.e+]+)"
    holds, fails, stored = f"holds in {count} states", rf"fails \({count} .*for ever", rf"errors: 0\s+{count} states"
    spin = Contender(f"`{model}`, SPIN", [f"./{model}", *SPIN_OPTIONS[model][1].split()], one, stored)
    rows = [spin, *(Contender(f"`{model}`", [checker, model], own, holds, spin) for own in (one, cores))]
    if model == "explore9":
        rows.append(Contender("`can_flatten`", [checker, "can_flatten"], cores, holds))
        rows.append(Contender("`pair_parts`", [checker, "pair_parts"], cores, fails))
    return rows


def print_table(rows: list[Contender]) -> None:
    print("| Search | Cores | States | Wall time | Peak memory | Times as fast | Share of memory |")
    print("|---|---|---|---|---|---|---|")
    for row in rows:
        it, ratios = row.median(), " | "
        if row.spin:
            spin = row.spin.median()
            ratios = f"{spin.wall_seconds / it.wall_seconds:.1f} | {it.peak_megabytes / spin.peak_megabytes:.2f}"
        figures = f"{row.states:,} | {it.wall_seconds:.1f} s | {it.peak_megabytes:.0f} MB"
        print(f"| {row.title} | {len(row.cores)} | {figures} | {ratios} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="how many runs to take the median of (default: 3)")
    parser.add_argument("--model", choices=SPIN_OPTIONS, action="append", help="only this one (default: all)")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    if missing := [tool for tool in ("cargo", "cc", "spin") if shutil.which(tool) is None]:
        sys.exit(f"not installed: {', '.join(missing)}")
    checker, rows = build_checker(), []
    with tempfile.TemporaryDirectory() as directory:
        for model in arguments.model or SPIN_OPTIONS:
            build_spin(model, directory)
            rows += contenders(model, checker)
        # In turns, so that a busy spell of the machine falls on all alike.
        for _ in range(arguments.runs):
            for row in rows:
                row.measure(directory)
    print_table(rows)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Times the checker and SPIN on every arrangement of nine blocks, and prints a table.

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
STATES = 4_596_553


@dataclass
class Measurement:
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float


@dataclass
class Contender:
    title: str
    command: list[str]
    cores: set[int]
    # What a run that reached every state and the right verdict prints.
    expected: str
    compared_with_spin: bool = True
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
        if status != 0 or not re.search(self.expected, output, re.DOTALL):
            sys.exit(f"{self.title}: expected /{self.expected}/, but it printed:\n{output}")
        self.runs.append(Measurement(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6))

    def median(self) -> Measurement:
        return Measurement(
            statistics.median(run.wall_seconds for run in self.runs),
            statistics.median(run.cpu_seconds for run in self.runs),
            statistics.median(run.peak_megabytes for run in self.runs),
        )


def build_checker() -> str:
    command = ["cargo", "build", "--release", "--bench", "explore9", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=HERE, check=True, stdout=subprocess.PIPE, text=True).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    return next(str(it["executable"]) for it in messages if it.get("executable") and it["target"]["name"] == "explore9")


def build_spin(directory: str) -> None:
    shutil.copy(HERE / "explore9.pml", directory)
    subprocess.run(["spin", "-a", "explore9.pml"], cwd=directory, check=True)
    subprocess.run(["cc", "-O2", "-DSAFETY", "-DNOREDUCE", "-DBFS", "-o", "pan", "pan.c"], cwd=directory, check=True)


def contenders(checker: str) -> list[Contender]:
    cores = os.sched_getaffinity(0)
    one = {max(cores)}
    holds, fails = f"holds in {STATES} states", rf"fails \({STATES} states.*for ever"
    return [
        Contender("SPIN, invariant", ["./pan", "-w24"], one, rf"errors: 0\s+{STATES} states, stored"),
        Contender("`never_on_itself`", [checker, "never_on_itself"], one, holds),
        Contender("`never_on_itself`", [checker, "never_on_itself"], cores, holds),
        Contender("`can_flatten`", [checker, "can_flatten"], cores, holds, False),
        Contender("`pair_parts`", [checker, "pair_parts"], cores, fails, False),
    ]


def print_table(rows: list[Contender]) -> None:
    spin = rows[0].median()
    print("| Search | Cores | Wall time | CPU time | Peak memory | Times as fast: wall, CPU | Share of memory |")
    print("|---|---|---|---|---|---|---|")
    for row in rows:
        it = row.median()
        speed = f"{spin.wall_seconds / it.wall_seconds:.1f}, {spin.cpu_seconds / it.cpu_seconds:.1f}"
        ratios = f"{speed} | {it.peak_megabytes / spin.peak_megabytes:.2f}" if row.compared_with_spin else " | "
        figures = f"{it.wall_seconds:.1f} s | {it.cpu_seconds:.1f} s | {it.peak_megabytes:.0f} MB"
        print(f"| {row.title} | {len(row.cores)} | {figures} | {ratios} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="how many runs to take the median of (default: 3)")
    runs: int = parser.parse_args().runs
    if runs < 1:
        parser.error("--runs must be at least 1")
    if missing := [tool for tool in ("cargo", "cc", "spin") if shutil.which(tool) is None]:
        sys.exit(f"not installed: {', '.join(missing)}")
    rows = contenders(build_checker())
    with tempfile.TemporaryDirectory() as directory:
        build_spin(directory)
        # In turns, so that a busy spell of the machine falls on all alike.
        for _ in range(runs):
            for row in rows:
                row.measure(directory)
    print_table(rows)


if __name__ == "__main__":
    main()

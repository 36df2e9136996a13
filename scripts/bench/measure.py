"""Timing processes and calls, and printing what came out."""

from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ZETA = (sys.executable, "-m", "indexer")


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_bytes: int
    """The highest sum of the memory of the process and its children, apart from mapped files."""
    disk_bytes: int
    """The most room that it took on the disk of the temporary folder, if nothing else wrote."""


def run(*command: object, cwd: Path | None = None) -> Run:
    """Run a command to its end. Its output is shown only if it fails."""
    started, used, peak = time.perf_counter(), _used_by_children(), 0
    free = least_free = _free_disk()
    with psutil.Popen(
        list(map(str, command)), cwd=cwd, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        while True:
            try:
                output, _ = process.communicate(timeout=0.25)
                break
            except subprocess.TimeoutExpired:
                with suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(map(_own_memory, family)))
                least_free = min(least_free, _free_disk())
    if process.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{output.decode()[-2000:]}")
    return Run(time.perf_counter() - started, _used_by_children() - used, peak, free - least_free)


def _own_memory(process: psutil.Process) -> int:
    memory = process.memory_info()
    return int(memory.rss - getattr(memory, "shared", 0))


def _free_disk() -> int:
    return shutil.disk_usage(tempfile.gettempdir()).free


def _used_by_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def seconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


def median_seconds(call: Callable[[], object], repeats: int) -> float:
    return statistics.median(seconds(call) for _ in range(repeats))


def medians_in_turns(calls: Sequence[Callable[[], object]], repeats: int) -> list[float]:
    """Each call's median seconds. Taking turns evens out a machine's slow spells."""
    rounds = [[seconds(call) for call in calls] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def ratio(above: Sequence[Run], below: Sequence[Run]) -> str:
    """The median of the rounds' ratios of time, and their range."""
    ratios = [a.seconds / b.seconds for a, b in zip(above, below, strict=True)]
    spread = f" ({min(ratios):.2f} to {max(ratios):.2f})" if len(ratios) > 1 else ""
    return f"{statistics.median(ratios):.2f}{spread}"


def summary(runs: Sequence[Run]) -> str:
    """The median times and the highest peak."""
    taken, used, peaks, _ = zip(*runs, strict=True)
    times = f"{statistics.median(taken):,.1f} s, {statistics.median(used):,.1f} processor s"
    return f"{times}, peak {mb(max(peaks))}"


def percentile(values: Sequence[float], share: int) -> float:
    return statistics.quantiles(values, n=100, method="inclusive")[share - 1]


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def heading(text: str) -> None:
    print(f"\n## {text}\n", flush=True)


def show(label: str, value: str) -> None:
    print(f"{label:<58} {value}", flush=True)


def ms(time_taken: float) -> str:
    return f"{time_taken * 1000:,.2f} ms"


def mb(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"

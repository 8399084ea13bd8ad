"""Describe the hardware and the versions that were measured."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from .process import run


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB"


def describe(runs: int) -> str:
    go = run("go", "env", "GOVERSION").output.strip().removeprefix("go")
    peers = ", ".join(f"{name} {version(name)}" for name in ("igraph", "networkx", "SciPy"))
    times = "Each time is from one run" if runs == 1 else f"Each time is the median of {runs} runs"
    return f"{hardware()}; Go {go}, {peers}.\n{times}."

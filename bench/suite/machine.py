"""Describe the hardware and the versions that were measured."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from .process import run


def caption(runs: int) -> str:
    """Say where and how often a section was measured. Each has its own, as each can be measured alone."""
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    hardware = f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB"
    return f"*{hardware}; {'one run' if runs == 1 else f'medians of {runs} runs'}.*"


def versions() -> str:
    go = run("go", "env", "GOVERSION").output.strip().removeprefix("go")
    peers = ", ".join(f"{name} {version(name)}" for name in ("igraph", "networkx", "SciPy"))
    return f"Go {go}, {peers}."

"""The setting that all sections share, and timed calls of the command."""

import json
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from .process import ROOT, run

LONG = 30  # seconds; a run of this length averages out the machine's noise by itself
T = TypeVar("T")


def build_go(package: str, folder: Path) -> Path:
    """Build one of this checkout's programs into the folder."""
    binary = folder / Path(package).name
    run("go", "build", "-o", binary, ROOT / package)
    return binary


@dataclass(frozen=True)
class Result:
    """The command's JSON summary, its median times and its highest peak of memory."""

    summary: dict[str, Any]
    seconds: float
    peak_bytes: int
    cpu_seconds: float = math.nan  # known for Harness.call only

    @property
    def edges(self) -> int:
        return int(self.summary["edges_out"])

    @property
    def epsilon(self) -> float | None:
        """The certified error, if there is one."""
        value = self.summary.get("epsilon")
        return None if value is None else float(value)


@dataclass(frozen=True)
class Harness:
    binary: Path
    work: Path  # for graphs; it is scratch unless they are to be kept
    scratch: Path
    runs: int
    quick: bool
    rows: tuple[str, ...] = ()  # the everyday graphs to measure, if not all
    release: bool = False  # whether to measure the everyday graphs with the last release too

    @property
    def output(self) -> Path:
        """The file that holds what the last call of write produced."""
        return self.scratch / "output.txt"

    def repeat(self, once: Callable[[], T], runs: int = 0) -> list[T]:
        """Return the results of self.runs calls unless told otherwise, or of one if that is long."""
        start = time.perf_counter()
        first = once()
        more = 0 if time.perf_counter() - start > LONG else (runs or self.runs) - 1
        return [first, *(once() for _ in range(more))]

    def call(self, *arguments: object, runs: int = 0, statuses: tuple[int, ...] = (0,)) -> Result:
        """Time the whole command."""
        done = self.repeat(lambda: run(self.binary, *arguments, "--json", "--quiet", statuses=statuses), runs)
        seconds, cpu_seconds = statistics.median(r.seconds for r in done), statistics.median(r.cpu_seconds for r in done)
        return Result(json.loads(done[0].output), seconds, max(r.peak_bytes for r in done), cpu_seconds)

    def write(self, command: str, graph: Path, *flags: str, runs: int = 0) -> Result:
        """Time a command, such as "cut --check search", that writes to self.output."""
        return self.call(*command.split(), graph, *flags, "-o", self.output, runs=runs)

    def verify(self, graph: Path) -> Result:
        """Measure self.output against the graph. A sample too poor to certify has no epsilon."""
        return self.call("verify", graph, self.output, runs=1, statuses=(0, 1))

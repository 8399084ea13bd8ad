"""Measure `stream` on a pipe, within a limit on memory, beside `spectral` on the same graph."""

import json
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import graphs
from .harness import Harness, Result
from .page import table
from .process import Run, run


def piped(h: Harness, graph: Path, memory: str) -> Run:
    with subprocess.Popen(["cat", graph], stdout=subprocess.PIPE) as cat:
        return run(h.binary, "stream", "-", "--memory", memory, "-o", h.output, "--json", "--quiet", stdin=cat.stdout)


def rows(h: Harness, vertices: int, edges: int, memory: str) -> Iterator[list[object]]:
    def row(command: str, r: Result) -> list[object]:
        cost = [r.seconds, 1e9 * r.seconds / edges, r.peak_bytes / 2**20]
        return [f"`{command}`", edges, vertices, *cost, r.edges / vertices, r.epsilon]

    graph = graphs.geometric(h, vertices, edges)
    if (vertices, edges) != graphs.LARGE:  # which the section `speed` has
        yield row("spectral", h.write("spectral", graph))
    done = h.repeat(lambda: piped(h, graph, memory))
    seconds = statistics.median(r.seconds for r in done)
    yield row(f"stream - --memory {memory}", Result(json.loads(done[0].output), seconds, max(r.peak_bytes for r in done)))
    yield row(f"verify --memory {memory}", h.call("verify", graph, h.output, "--memory", memory))
    if h.work == h.scratch.resolve():
        graph.unlink()


def measure(h: Harness) -> str:
    cases = [(300, 10**4, "32MiB")] if h.quick else [(*graphs.LARGE, "128MiB"), (20_000, 10**8, "128MiB")]
    header = ["Command", "Edges", "Vertices", "Seconds", "ns an edge", "Peak MiB", "Edges kept a vertex", "Certified ε"]
    return table(header, (row for case in cases for row in rows(h, *case)))

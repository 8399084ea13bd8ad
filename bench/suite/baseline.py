"""Compare with the SciPy sparsifier, whose constant and scale are tuned for each graph."""

import math
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import graphs, matrices
from .harness import Harness
from .page import table
from .spielman_srivastava import leverages, sample

EPS = 0.5
RESISTANCE = "spectral --method resistance"
BISECTIONS = 7  # which find the constant to within 3%


def centre(h: Harness, graph: Path, subgraph: Any) -> tuple[float, float]:
    """Return the common factor for the weights that gives the least error, and that error."""
    matrices.write(subgraph, h.output)
    summary = h.verify(graph).summary
    low, high = summary["lambda_min"], summary["lambda_max"]
    if low is None or high is None:
        return 1, math.inf
    return 2 / (low + high), (high - low) / (high + low)


def tune(h: Harness, graph: Path) -> tuple[float, float]:
    """Return the least constant found to pass, up to the usual 4·ln n/ε², and the factor for its weights."""
    matrix = matrices.read(graph)
    scores = leverages(matrix)
    low, high, factor = 1 / EPS**2, 4 * math.log(matrix.shape[0]) / EPS**2, 1.0
    for _ in range(BISECTIONS):
        middle = math.sqrt(low * high)
        scale, error = centre(h, graph, sample(matrix, scores, middle))
        if error <= EPS:
            high, factor = middle, scale
        else:
            low = middle
    return high, factor


def time_scipy(h: Harness, graph: Path, constant: float, factor: float) -> float:
    start = time.perf_counter()
    matrix = matrices.read(graph)
    matrices.write(factor * sample(matrix, leverages(matrix), constant), h.output)
    return time.perf_counter() - start


def rows(h: Harness, graph: Path, commands: list[str]) -> Iterator[list[object]]:
    start = time.perf_counter()
    constant, factor = tune(h, graph)
    tuning = time.perf_counter() - start
    seconds = statistics.median(h.repeat(lambda: time_scipy(h, graph, constant, factor)))
    theirs = h.verify(graph)
    yield [f"SciPy, p = {constant:.1f}·wR", theirs.edges, theirs.epsilon, seconds, tuning]
    for command in commands:
        ours = h.write(command, graph, f"--eps={EPS}")
        yield [f"`{command}`", ours.edges, h.verify(graph).epsilon, ours.seconds, "included"]


def measure(h: Harness) -> str:
    vertices, edges = (300, 10_000) if h.quick else (4_000, 1_000_000)
    geometric = graphs.geometric(h, vertices, edges)
    inputs = {f"Geometric, {vertices:,} vertices, {edges:,} edges": rows(h, geometric, ["spectral", RESISTANCE])}
    if (corpus := graphs.corpus()) and not h.quick:
        real = graphs.largest_component(h, corpus / "socfb-Northwestern25.edges.gz")
        inputs["socfb-Northwestern25, largest component"] = rows(h, real, [RESISTANCE])  # the everyday graphs have the default
    header = ["Edges kept", "ε by `verify`", "Seconds", "Seconds to tune"]
    return "\n\n".join(table([title, *header], cells) for title, cells in inputs.items())

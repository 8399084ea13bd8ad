"""Measure the default `spectral` on ever larger graphs of one family and degree.

The section `speed` has the graph of ten million edges.
"""

from . import graphs
from .harness import Harness
from .page import table


def row(h: Harness, edges: int, degree: int) -> list[object]:
    vertices = 2 * edges // degree
    graph = graphs.geometric(h, vertices, edges)
    r = h.write("spectral", graph)
    if h.work == h.scratch.resolve():
        graph.unlink()
    time, memory = [r.seconds, 1e9 * r.seconds / edges], [r.peak_bytes / 2**20, r.peak_bytes / edges]
    return [edges, vertices, *time, *memory, r.edges, r.epsilon]


def measure(h: Harness) -> str:
    unit, multiples, degree = (10**4, [1, 3], 100) if h.quick else (10**6, [1, 3, 30, 100], 1000)
    header = ["Edges", "Vertices", "Seconds", "ns an edge", "Peak MiB", "Peak bytes an edge", "Edges kept", "Certified ε"]
    return table(header, (row(h, unit * multiple, degree) for multiple in multiples))

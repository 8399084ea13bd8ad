"""Measure the default `spectral` at low degrees, where the vertices set the cost."""

from . import graphs
from .harness import Harness
from .page import table


def row(h: Harness, family: str) -> list[object]:
    r = h.write("spectral", graphs.generated(h, family))
    vertices, edges = r.summary["vertices"], r.summary["edges_in"]
    return [f"`{family}`", edges, r.seconds, r.peak_bytes / edges, r.peak_bytes / vertices / 1000, r.edges]


def measure(h: Harness) -> str:
    side = 12 if h.quick else 150
    families = [f"geometric -n {side**2} --dim 3 --degree 20", f"grid --rows {side} --cols {side}"]
    header = ["`gen`", "Edges", "Seconds", "Peak bytes an edge", "Peak kB a vertex", "Edges kept"]
    return table(header, (row(h, family) for family in families))

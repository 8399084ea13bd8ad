"""Draw edges a vertex against error."""

import itertools
import math
from pathlib import Path

from .libraries import need, np

Curve = list[tuple[float, float | None]]  # edges a vertex, and the error if it was certified


def ramanujan(edges_a_vertex: float) -> float:
    """Return the error with which a Ramanujan graph of this density follows a complete graph."""
    degree = 2 * edges_a_vertex
    return 2 * math.sqrt(degree - 1) / degree


def draw(title: str, panels: dict[str, dict[str, Curve]], baseline: Curve, path: Path) -> None:
    """Draw a panel for each command, each with the baseline and the Ramanujan curve."""
    matplotlib = need("matplotlib")
    matplotlib.rcParams["svg.hashsalt"] = "specsparse"  # the same figures give the same file
    figure = need("matplotlib.figure").Figure(figsize=(10, 4.6), layout="constrained")
    figure.suptitle(title)
    sizes = np.geomspace(0.9 * baseline[0][0], 1.1 * baseline[-1][0])
    all_axes = figure.subplots(1, len(panels), sharex=True, sharey=True)
    for axes, (command, curves) in zip(all_axes, panels.items()):
        # Hollow markers of different shapes stay apart where curves coincide.
        for (method, curve), marker in zip(curves.items(), itertools.cycle("os^vD<")):
            edges, errors = np.array(curve, dtype=float).T
            axes.plot(errors, edges, marker=marker, fillstyle="none", linewidth=1.2, label=method)
        edges, errors = np.array(baseline, dtype=float).T
        axes.plot(errors, edges, "x-", color="gray", label="SciPy baseline")
        axes.plot([ramanujan(size) for size in sizes], sizes, "k--", linewidth=1, label="Ramanujan")
        axes.set(title=f"specsparse {command}", xlabel="Certified spectral error ε", xlim=(0, 1.02))
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend()
    all_axes[0].set_ylabel("Edges a vertex")
    figure.savefig(path, metadata={"Date": None})

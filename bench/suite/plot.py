"""Draw the plots of the docs."""

import itertools
import math
from pathlib import Path
from typing import Any

from .libraries import need, np

Curve = list[tuple[float, float | None]]  # edges a vertex, and the error if it was certified


def ramanujan(edges_a_vertex: float) -> float:
    """Return the error with which a Ramanujan graph of this density follows a complete graph."""
    degree = 2 * edges_a_vertex
    return 2 * math.sqrt(degree - 1) / degree


def panels_of(count: int) -> tuple[Any, Any]:
    """Return a figure and its row of axes."""
    need("matplotlib").rcParams["svg.hashsalt"] = "specsparse"  # the same figures give the same file
    figure = need("matplotlib.figure").Figure(figsize=(10, 4.6), layout="constrained")
    return figure, figure.subplots(1, count, sharex=True, sharey=True, squeeze=False)[0]


def draw(title: str, panels: dict[str, dict[str, Curve]], baseline: Curve, path: Path) -> None:
    """Draw a panel for each command, each with the baseline and the Ramanujan curve."""
    figure, all_axes = panels_of(len(panels))
    figure.suptitle(title)
    sizes = np.geomspace(0.9 * baseline[0][0], 1.1 * baseline[-1][0])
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


Conditions = list[tuple[float, float, str]]  # extra edges a vertex, the condition number, and the method


def draw_conditions(curves: dict[str, tuple[Conditions, Conditions]], path: Path) -> None:
    """Draw a panel for each graph, with the default's results and those of sampling alone."""
    figure, all_axes = panels_of(len(curves))
    for axes, (title, (chosen, sampled)) in zip(all_axes, curves.items()):
        axes.plot(*zip(*(point[:2] for point in sampled)), "--", color="gray", label="--method robust")
        axes.plot(*zip(*(point[:2] for point in chosen)), color="black", linewidth=1)
        for method, marker in ("tree", "o"), ("robust", "s"):
            points = np.array([point[:2] for point in chosen if point[2] == method]).reshape(-1, 2)
            axes.plot(*points.T, marker, label=f"default, which chose {method}")
        axes.set_xscale("symlog", linthresh=0.01, linscale=0.4)
        axes.set(title=title, xlabel="Edges a vertex beyond a spanning tree", yscale="log", xlim=(-0.002, 12))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    all_axes[0].set_ylabel("Certified condition number")
    all_axes[0].legend()
    figure.savefig(path, metadata={"Date": None})

"""Measure the error of each method at several sizes, on a complete graph."""

from pathlib import Path

from . import graphs, matrices, plot
from .baseline import centre
from .harness import Harness
from .page import table
from .spielman_srivastava import leverages, sample

PLOT = "edges-vs-error.svg"
METHODS = {
    "spectral": ["robust", "resistance", "spanner"],
    "cut": ["refine", "ni", "msf", "packing", "strength", "uniform"],
}


def our_curve(h: Harness, graph: Path, command: str, budgets: list[int]) -> plot.Curve:
    results = (h.write(command, graph, f"--edges={budget}", runs=1) for budget in budgets)
    return [(r.edges / r.summary["vertices"], r.epsilon) for r in results]


def scipy_curve(h: Harness, graph: Path, budgets: list[int]) -> plot.Curve:
    matrix = matrices.read(graph)
    scores = leverages(matrix)
    samples = (sample(matrix, scores, budget / scores.sum()) for budget in budgets)
    return [(s.nnz / matrix.shape[0], centre(h, graph, s)[1]) for s in samples]


def measure(h: Harness) -> str:
    n, sizes = (80, [4, 16]) if h.quick else (1000, [4, 8, 16, 32, 64])
    graph, budgets = graphs.generated(h, f"complete -n {n}"), [n * size for size in sizes]
    panels = {
        command: {method: our_curve(h, graph, f"{command} --method {method}", budgets) for method in methods}
        for command, methods in METHODS.items()
    }
    baseline = scipy_curve(h, graph, budgets)
    plot.draw(f"Complete graph, {n:,} vertices", panels, baseline, h.work / PLOT)

    curves = {f"`{command} --method {m}`": curve for command, panel in panels.items() for m, curve in panel.items()}
    curves |= {"SciPy": baseline, "Ramanujan": [(size, plot.ramanujan(size)) for size in sizes]}
    rows = ([name, *(error for _, error in curve)] for name, curve in curves.items())
    errors = table(["ε at a budget, in edges a vertex, of", *map(str, sizes)], rows)
    return f"![Edges a vertex against ε for each method, on the complete graph of {n:,} vertices]({PLOT})\n\n{errors}"

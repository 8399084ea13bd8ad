"""Measure subgraphs just above a spanning tree: their condition numbers, their worth as preconditioners, and their cost."""

from pathlib import Path
from typing import Any

from . import graphs, plot
from .everyday_graphs import MDUAL, as_pairs
from .harness import Harness
from .libraries import csgraph, need, np, sparse
from .page import cell, table
from .process import Failure, run
from .size import reference_rows
from .speed import load_with_igraph

PLOT = "condition-vs-edges.svg"
TOLERANCE = 1e-6  # of conjugate gradients


def read(h: Harness, graph: Path, names: dict[str, int]) -> Any:
    """Return the edges of a graph in any format, numbering new names."""
    lines = [line.split() for line in run(h.binary, "convert", graph, "--quiet").output.splitlines()]
    u, v = ([names.setdefault(line[end], len(names)) for line in lines] for end in (0, 1))
    return sparse.csr_matrix(([float(line[2]) for line in lines], (u, v)), shape=(len(names), len(names)))


def grounded(edges: Any) -> Any:
    """Return the Laplacian of a connected graph without its first vertex."""
    return sparse.csc_matrix(csgraph.laplacian(edges + edges.T))[1:, 1:]


def inverse(matrix: Any) -> Any:
    linalg = need("scipy.sparse.linalg")
    return linalg.LinearOperator(matrix.shape, linalg.splu(matrix, permc_spec="MMD_AT_PLUS_A").solve)


def condition(g: Any, sub: Any) -> float:
    eigsh = need("scipy.sparse.linalg").eigsh
    tops = (eigsh(a, 1, M=b, Minv=inverse(b), which="LA", tol=1e-4, ncv=40)[0][0] for a, b in [(g, sub), (sub, g)])
    return float(np.prod(list(tops)))


def steps(g: Any, sub: Any) -> int:
    """Count SciPy's conjugate-gradient steps on G for random currents, with an exact factor of the subgraph."""
    seen: list[None] = []
    currents = np.random.default_rng(1).normal(size=g.shape[0])
    _, failed = need("scipy.sparse.linalg").cg(g, currents, None, TOLERANCE, atol=0, M=inverse(sub), callback=lambda _: seen.append(None))
    if failed:
        raise Failure("conjugate gradients did not converge")
    return len(seen)


def target_row(h: Harness, graph: Path, row: dict[str, str]) -> list[object]:
    fast, plain, default = (h.write("spectral", graph, "--edges", row["edges"], flag, runs=1) for flag in ("--effort=fast", "--keep-weights", "--effort=default"))
    names: dict[str, int] = {}
    whole = read(h, graph, names)
    g, sub, tree = map(grounded, (whole, read(h, h.output, names), -csgraph.minimum_spanning_tree(-whole)))
    truth, certified = condition(g, sub), [r.summary["condition_number"] for r in (plain, fast, default)]
    if truth > certified[-1] * (1 + 1e-6):
        raise Failure(f"{row['name']}: SciPy finds {truth}, above the certified {certified[-1]}")
    return [row["name"], int(row["edges"]), float(row["fegrass"]), float(row["target"]), *certified, truth, steps(g, sub), steps(g, tree)]


def targets(h: Harness) -> str:
    header = ["Graph", "Edges kept", "feGRASS", "Target", "`--keep-weights`", "`fast`", "Default", "By SciPy", "CG steps", "With a tree"]
    corpus = graphs.corpus()
    if h.quick or not corpus:
        row = {"name": "grid", "edges": "157", "fegrass": "nan", "target": "nan"}
        return table(header, [target_row(h, graphs.generated(h, "grid --rows 12 --cols 12"), row)])
    files = {"4elt": MDUAL.with_name("4elt.graph"), "facebook": corpus / "facebook_combined.txt"}
    rows = reference_rows(corpus, "NEAR_TREE.tsv")
    paths = (files.get(row["name"]) or graphs.generated(h, row["source"].removeprefix("gen "), weighted=True) for row in rows)
    return table(header, (target_row(h, path, row) for path, row in zip(paths, rows)))


def scale(h: Harness) -> str:
    rows = []
    for side in [10] if h.quick else [316, 1000]:
        graph = as_pairs(h, graphs.generated(h, f"grid --rows {side} --cols {side}"))
        load = load_with_igraph(h, graph).seconds
        for effort in ("fast", "default"):
            r = h.write("spectral --extra 0.1 --effort " + effort, graph)
            rows.append([f"{side}×{side}, `{effort}`", r.seconds, r.seconds / load, r.peak_bytes / side**2, r.summary["condition_number"]])
    return table(["Grid at `--extra 0.1`", "Seconds", "Loads", "Peak bytes a vertex", "Condition number"], rows)


def curve(h: Harness) -> str:
    families = {"Geometric": "geometric -n 2000 --dim 3 --degree 30", "Power law": "powerlaw -n 2000 --degree 40", "Random": "gnp -n 1000 -p 0.04"}
    extras = [0, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 1.5, 2.5, 4, 6, 9]
    if h.quick:
        families, extras = {"Random": "gnp -n 40 -p 0.5"}, [0, 2]

    def points(graph: Path, *flags: str) -> list[tuple[float, float, str]]:
        summaries = (h.write("spectral", graph, f"--extra={extra}", *flags, runs=1).summary for extra in extras)
        return [(extra, s["condition_number"], s["method"]) for extra, s in zip(extras, summaries)]

    made = {title: graphs.generated(h, family) for title, family in families.items()}
    curves = {title: (points(graph), points(graph, "--method=robust")) for title, graph in made.items()}
    plot.draw_conditions(curves, h.work / PLOT)
    worst = max(after[1] / before[1] for chosen, _ in curves.values() for before, after in zip(chosen, chosen[1:]))
    picture = f"![The condition number against the budget, from a spanning tree to ten edges a vertex]({PLOT})"
    return f"{picture}\n\nFrom one budget to the next, the condition number is multiplied by at most {cell(worst)}."

"""Resistances among sites and reductions to them, beside SciPy's sparse LU."""

import statistics
import time
from pathlib import Path
from typing import Any

from .harness import Harness
from .libraries import np, sparse, sparse_linalg
from .page import table
from .process import run


def grid(h: Harness, side: int, weights: str, sites: int) -> tuple[Path, Path, Any]:
    """Write a weighted grid and a list of random sites on it."""
    graph, listed = h.scratch / "landscape.npz", h.scratch / "sites.txt"
    run(h.binary, "gen", "grid", "--rows", side, "--cols", side, "--weights", weights, "-o", graph, "--quiet")
    chosen = np.random.default_rng(1).choice(side * side, sites, replace=False)
    np.savetxt(listed, chosen, "%d")
    return graph, listed, chosen


def by_lu(graph: Path, sites: Any) -> tuple[float, Any]:
    """Return the seconds for a factor and a substitution a site, and the resistances of all pairs."""
    weights = sparse.load_npz(graph)
    start = time.perf_counter()
    factor = sparse_linalg.splu((sparse.diags(np.asarray(weights.sum(1)).ravel()) - weights).tocsc()[1:, 1:])
    inverse = np.array([np.r_[0, factor.solve(1.0 * (np.arange(1, weights.shape[0]) == v))][sites] for v in sites])
    i, j = np.triu_indices(len(sites), 1)
    return time.perf_counter() - start, inverse[i, i] + inverse[j, j] - 2 * inverse[i, j]


def measure(h: Harness) -> str:
    side, count = (12, 10) if h.quick else (500, 200)
    graph, listed, sites = grid(h, side, "0.01,100", count)
    pairs = h.scratch / "site-pairs.txt"
    np.savetxt(pairs, sites[np.transpose(np.triu_indices(count, 1))], "%d")
    peer = h.repeat(lambda: by_lu(graph, sites))
    seconds = statistics.median(p[0] for p in peer)
    scores = h.write("scores --kind resistance", graph, "--pairs", str(pairs))
    difference = np.abs(np.loadtxt(h.output)[:, 2] / peer[0][1] - 1).max()
    rows: list[list[object]] = [
        [f"{side}×{side}, {count} sites: SciPy's `splu`", seconds, 1.0, None, None, None],
        ["`scores --kind resistance`, all pairs", scores.seconds, scores.seconds / seconds, scores.peak_bytes / 2**20, None, None],
    ]
    for command in ("reduce", "reduce --eps 0.2"):
        r = h.write(command, graph, "--terminals", str(listed))
        rows.append([f"`{command}`", r.seconds, r.seconds / seconds, r.peak_bytes / 2**20, r.edges / count, f"{r.epsilon:.2g}"])
    side, count = (12, 30) if h.quick else (1000, 50_000)
    graph, listed, _ = grid(h, side, "0.1,10", count)
    r = h.write("reduce --eps 0.2", graph, "--terminals", str(listed))
    rows.append([f"{side}×{side}, {count:,} sites: `reduce --eps 0.2`", r.seconds, None, r.peak_bytes / 2**20, r.edges / count, f"{r.epsilon:.2g}"])
    header = ["Grid", "Seconds", "Times SciPy's", "Peak MiB", "Edges a site", "Certified ε"]
    return f"{table(header, rows)}\n\nThe resistances differ from SciPy's by at most {difference:.1e} of their value."

"""Time the lowest eigenvectors beside SciPy's solvers, at the same residual."""

import time
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from . import everyday_graphs
from .harness import Harness
from .libraries import csgraph, need, np, sparse
from .page import table
from .process import Failure, within
from .solver import from_file

K = 10
GRAPHS = ("knn15", "mdual")
LIMIT, PATIENCE = 8, 1.5  # a peer is stopped after so many seconds, or so many times ours if that is more
linalg = need("scipy.sparse.linalg")

# A solver takes the normalised Laplacian, its null vector and the residual to reach.
Solver = Callable[[Any, Any, float], tuple[Any, Any]]


def lanczos(laplacian: Any, _: Any, residual: float) -> tuple[Any, Any]:
    adjacency = (sparse.identity(laplacian.shape[0]) - laplacian).tocsr()
    values, vectors = linalg.eigsh(adjacency, K + 1, which="LA", tol=residual)
    return 1 - values, vectors


def shift_invert(laplacian: Any, _: Any, residual: float) -> tuple[Any, Any]:
    values, vectors = linalg.eigsh(laplacian.tocsc(), K + 1, sigma=-1e-5, tol=residual)
    return values, vectors


def lobpcg(laplacian: Any, null: Any, residual: float) -> tuple[Any, Any]:
    start = np.random.default_rng(1).normal(size=(len(null), K))
    warnings.simplefilter("ignore")  # of a missed tolerance, which the table shows
    values, vectors = linalg.lobpcg(laplacian, start, Y=null[:, None], tol=residual, largest=False, maxiter=10_000)
    return values, vectors


SOLVERS: dict[str, Solver] = {"`eigsh`": lanczos, "`eigsh`, shift-invert": shift_invert, "`lobpcg`": lobpcg}


def embed_by_scipy(solver: Solver, laplacian: Any, null: Any, residual: float, results: Connection) -> None:
    """Send word that all is ready, and then the seconds, the nonzero eigenvalues and the largest residual."""
    results.send(None)
    start = time.perf_counter()
    values, vectors = solver(laplacian, null, residual)
    seconds = time.perf_counter() - start
    results.send((seconds, np.sort(values)[-K:], np.linalg.norm(laplacian @ vectors - vectors * values, axis=0).max()))


def row(h: Harness, graph: everyday_graphs.Graph) -> list[object]:
    ours = h.write("embed", graph.path(h), "-k", str(K))
    residual, limit = max(ours.summary["residuals"]), 0.25 if h.quick else max(LIMIT, PATIENCE * ours.seconds)
    adjacency = from_file(h, graph.path(h))
    laplacian, null = csgraph.laplacian(adjacency.maximum(adjacency.T), normed=True, return_diag=True)
    cells: list[object] = [graph.title, ours.summary["vertices"], f"{residual:.0e}", ours.seconds]
    for name, solver in SOLVERS.items():
        cells.append(f"over {limit:.1f}")
        for seconds, values, reached in within(limit, 1, embed_by_scipy, solver, laplacian.tocsr(), null, residual):
            # A single Lanczos vector can miss a repeated eigenvalue, so each is matched with our nearest.
            if abs(values[:, None] - ours.summary["eigenvalues"]).min(axis=0).max() > residual + reached + 1e-12:
                raise Failure(f"{graph.name}: {name} finds {values}, and embed {ours.summary['eigenvalues']}")
            cells[-1] = f"{seconds:.2f} (residual {reached:.0e})"
    return cells


def measure(h: Harness) -> str:
    rows = [row(h, graph) for graph in everyday_graphs.GRAPHS if graph.name in GRAPHS]
    return table(["Graph", "Vertices", "Residual", "Seconds", *SOLVERS], rows)

"""Sparsification by effective resistances (Spielman and Srivastava, 2008), in NumPy and SciPy."""

from typing import Any

from . import matrices
from .libraries import np, sparse

PROJECTIONS = 64
TOLERANCE = 1e-2  # of the solves; well below the error of the projections


def leverages(graph: Any) -> Any:
    """Estimate w·R for each edge, from random projections of W^½·B·L⁺."""
    rng, n, m = np.random.default_rng(1), graph.shape[0], graph.nnz
    root, ends = np.sqrt(graph.data), np.column_stack([graph.row, graph.col]).ravel()
    incidence = sparse.csc_matrix((np.column_stack([root, -root]).ravel(), ends, 2 * np.arange(m + 1)), (n, m))
    b = np.column_stack([incidence @ (2.0 * rng.integers(2, size=m, dtype=np.int8) - 1) for _ in range(PROJECTIONS)])
    potentials = matrices.solve(graph, b, TOLERANCE).T.copy()
    return sum((incidence.T @ x) ** 2 for x in potentials) / PROJECTIONS


def sample(graph: Any, scores: Any, constant: float) -> Any:
    """Keep each edge independently with probability p = min(1, constant·score), at weight w/p."""
    p = np.minimum(1, constant * scores)
    kept = np.random.default_rng(2).random(graph.nnz) < p
    return sparse.coo_matrix((graph.data[kept] / p[kept], (graph.row[kept], graph.col[kept])), graph.shape)

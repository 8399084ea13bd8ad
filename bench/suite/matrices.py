"""Graphs as SciPy matrices that hold each edge once, and their Laplacian systems."""

from pathlib import Path
from typing import Any

from .libraries import csgraph, np, sparse
from .process import Failure


def read(path: Path) -> Any:
    """Read `u v` or `u v weight` lines, with whole numbers for names."""
    table = np.loadtxt(path, ndmin=2)
    u, v = table[:, :2].T.astype(np.int32)
    weights = table[:, 2] if table.shape[1] > 2 else np.ones(len(table))
    n = max(u.max(), v.max()) + 1
    return sparse.coo_matrix((weights, (u, v)), shape=(n, n))


def write(graph: Any, path: Path) -> None:
    with path.open("w") as out:
        out.writelines(map("{} {} {}\n".format, graph.row.tolist(), graph.col.tolist(), graph.data.tolist()))


def largest_component(adjacency: Any) -> Any:
    _, labels = csgraph.connected_components(adjacency, directed=False)
    inside = labels == np.bincount(labels).argmax()
    return sparse.triu(adjacency.tocsr()[inside][:, inside], format="coo")


def solve(graph: Any, b: Any, tolerance: float) -> Any:
    """Solve L·x = b for a connected graph, by conjugate gradients preconditioned with the degrees.

    All columns advance together, which is faster than SciPy's cg on each: the matrix is read once a step.
    """

    def dots(p: Any, q: Any) -> Any:
        return np.maximum(np.einsum("ij,ij->j", p, q), np.finfo(float).tiny)  # a solved column gives 0

    adjacency = (graph + graph.T).tocsr()
    degrees = np.asarray(adjacency.sum(axis=1))
    x, residual, direction = np.zeros_like(b), b.copy(), b / degrees
    size = dots(residual, direction)
    goal = tolerance**2 * size
    for _ in range(10 * len(b)):
        image = degrees * direction - adjacency @ direction
        step = size / dots(direction, image)
        x += step * direction
        residual -= step * image
        scaled = residual / degrees
        size, previous = dots(residual, scaled), size
        if (size <= goal).all():
            return x
        direction = scaled + size / previous * direction
    raise Failure("conjugate gradients did not converge")


def resistances(graph: Any, u: Any, v: Any) -> Any:
    """Return the effective resistances of a few pairs. Their error goes as the tolerance squared."""
    pairs = np.arange(len(u))
    b = np.zeros((graph.shape[0], len(u)))
    b[u, pairs], b[v, pairs] = 1, -1
    x = solve(graph, b, 1e-3)
    return x[u, pairs] - x[v, pairs]

"""What users compute from a connected graph, by NumPy and SciPy alone. A graph is its symmetric matrix of weights."""

from typing import Any

from .libraries import need, np, sparse

DAMPING = 0.85
STARTS = 30  # of k-means


def degrees(graph: Any) -> Any:
    return np.asarray(graph.sum(axis=1)).ravel()


class Laplacian:
    """A dense Cholesky factor, whose cost is the same for every graph."""

    def __init__(self, graph: Any) -> None:
        self.degrees = degrees(graph)
        # A constant added to every entry makes it definite, and changes no solution whose currents add up to zero.
        matrix = self.degrees.mean() / len(self.degrees) - (graph.toarray() if sparse.issparse(graph) else graph)
        matrix[np.diag_indices_from(matrix)] += self.degrees
        self.factor = need("scipy.linalg").cho_factor(matrix.T, overwrite_a=True, check_finite=False)

    def solve(self, currents: Any) -> Any:
        return need("scipy.linalg").cho_solve(self.factor, currents, check_finite=False)

    def resistances(self, pairs: Any) -> Any:
        currents = np.zeros((len(self.degrees), len(pairs)))
        currents[pairs.T, np.arange(len(pairs))] = [[1], [-1]]
        return (currents * self.solve(currents)).sum(axis=0)

    def lowest(self, count: int) -> tuple[Any, Any]:
        """Return the lowest eigenvalues of the normalised Laplacian, from its zero up, and their vectors."""
        linalg, root = need("scipy.sparse.linalg"), np.sqrt(self.degrees)
        null = root / np.linalg.norm(root)

        def inverse(x: Any) -> Any:
            y = root * self.solve(root * (x - null * (null @ x)))
            return y - null * (null @ y)

        start = np.random.default_rng(1).normal(size=len(root))
        values, vectors = linalg.eigsh(linalg.LinearOperator((len(root),) * 2, inverse, dtype=float), count - 1, v0=start, tol=1e-4)
        return np.r_[0, 1 / values[::-1]], np.c_[null, vectors[:, ::-1]]


def clusters(vectors: Any) -> Any:
    """Cluster the rows of the eigenvectors at unit length, as Ng, Jordan and Weiss do."""
    vq, rows = need("scipy.cluster.vq"), vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    centres, _ = vq.kmeans(rows, rows.shape[1], STARTS, seed=1)
    return vq.vq(rows, centres)[0]


def adjusted_rand(a: Any, b: Any) -> float:
    def pairs(parts: Any) -> float:
        sizes = np.unique(parts, axis=0, return_counts=True)[1]
        return float((sizes * (sizes - 1)).sum() / 2)

    chance = pairs(a) * pairs(b) / pairs(np.zeros(len(a)))
    return (pairs(np.c_[a, b]) - chance) / ((pairs(a) + pairs(b)) / 2 - chance)


def page_ranks(graph: Any, restarts: Any) -> Any:
    """Return the PageRank for each column of restarts, to an error of 1e-4 in all."""
    ranks, out = restarts, degrees(graph)[:, None]
    for _ in range(int(np.log(1e-4 / 2) / np.log(DAMPING)) + 1):
        ranks = (1 - DAMPING) * restarts + DAMPING * (graph @ (ranks / out))
    return ranks

"""The usual ways to thin a graph. Each ranks the edges of a COO matrix that holds each edge once."""

from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

from .libraries import csgraph, need, np, sparse
from .measures import degrees

NETWORKIT = {"Local similarity": "LocalSimilaritySparsifier", "Local degree": "LocalDegreeSparsifier", "Uniform": "RandomEdgeSparsifier"}
UNIFORM, DISPARITY, NEIGHBOURS = "Uniform", "Disparity filter", "Nearest neighbours"
NAMES = [*NETWORKIT, DISPARITY, NEIGHBOURS]
SCALING_ROUNDS = 50
SCALING_LIMIT = 30  # on a vertex's factor: a star cannot have every set of degrees, and its factors would diverge


def has_networkit() -> bool:
    """Debian has no package of it, so it is optional."""
    return find_spec("networkit") is not None


def networkit_scores(edges: Any, sparsifier: str) -> Any:
    networkit = need("networkit")
    networkit.setNumberOfThreads(1)  # or the seed does not fix the sample
    networkit.setSeed(1, False)
    graph, pairs = networkit.Graph(edges.shape[0]), list(zip(edges.row.tolist(), edges.col.tolist()))
    for u, v in pairs:
        graph.addEdge(u, v)
    graph.indexEdges()
    scores = np.array(getattr(networkit.sparsification, sparsifier)().scores(graph))
    return scores[[graph.edgeId(u, v) for u, v in pairs]]


def is_weighted(edges: Any) -> bool:
    return bool(edges.data.min() < edges.data.max())


def similarities(edges: Any) -> Any:
    """Return the weights or, if all are equal, the Jaccard index of the ends' neighbourhoods, each with its own vertex."""
    if is_weighted(edges):
        return edges.data
    near = (edges + edges.T + sparse.identity(edges.shape[0])).astype(bool).astype(np.int32).tocsr()
    common, sizes = np.asarray((near @ near).sorted_indices()[edges.row, edges.col]).ravel(), degrees(near)
    return common / (sizes[edges.row] + sizes[edges.col] - common)


def local_scores(edges: Any) -> dict[str, Any]:
    """Score each edge at both ends, and let the better end count."""
    ends, weights = np.r_[edges.row, edges.col], np.tile(similarities(edges), 2)
    counts = np.bincount(ends)
    # Serrano, Boguñá and Vespignani's p-value: the chance of so large a share, if a vertex's weight were split at random.
    chance = (1 - weights / np.bincount(ends, weights)[ends]) ** (counts[ends] - 1)
    place = np.lexsort((-weights, ends)).argsort() - (counts.cumsum() - counts)[ends]
    return {name: -cost.reshape(2, -1).min(axis=0) for name, cost in ((DISPARITY, chance), (NEIGHBOURS, place))}


def rankings(edges: Any) -> dict[str, Any]:
    """Return each rival's order of the edges, the best first, with ties in random order."""
    scores, n = local_scores(edges), edges.shape[0]
    for name, sparsifier in NETWORKIT.items():
        # The local scores ignore weights, so in a complete graph all edges are alike to them.
        if has_networkit() and (name == UNIFORM or edges.nnz < n * (n - 1) // 2):
            scores[name] = networkit_scores(edges, sparsifier)
    ties = np.random.default_rng(2).random(edges.nnz)
    return {name: np.lexsort((ties, -score)) for name, score in scores.items()}


def tree_first(edges: Any, order: Any) -> Any:
    """Move the best spanning tree of an order to its front. If its first edges connect the graph, they stay the first."""
    places = sparse.csr_matrix((order.argsort() + 1.0, (edges.row, edges.col)), edges.shape)
    tree = csgraph.minimum_spanning_tree(places).data.astype(int) - 1
    return np.r_[order[tree], np.delete(order, tree)]


def subgraph(edges: Any, chosen: Any) -> Any:
    half = sparse.csr_matrix((edges.data[chosen], (edges.row[chosen], edges.col[chosen])), edges.shape)
    return half + half.T


def weightings(graph: Any, kept: Any) -> Iterator[Any]:
    """Yield a connected subgraph as it is, with weights of 1, and with its weights scaled towards the graph's degrees."""
    yield kept
    if is_weighted(kept):
        yield kept.sign()
    wanted, scale = degrees(graph) * kept.sum() / graph.sum(), np.ones(graph.shape[0])
    for _ in range(SCALING_ROUNDS):
        scale = np.sqrt(scale * wanted / (kept @ scale)).clip(1 / SCALING_LIMIT, SCALING_LIMIT)
    yield sparse.diags(scale) @ kept @ sparse.diags(scale)

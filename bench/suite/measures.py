"""What users compute from a graph, by SciPy and igraph alone. A graph is its symmetric sparse matrix of weights."""

import random
from typing import Any

from . import matrices
from .libraries import csgraph, need, np, sparse

DAMPING = 0.85
LEIDEN_RUNS, LEIDEN_ITERATIONS = 5, 3
PAIRS, SOURCES = 100, 30  # for resistances; for distances
EIGENVALUES = 10


def degrees(graph: Any) -> Any:
    return np.asarray(graph.sum(axis=1)).ravel()


def as_igraph(graph: Any) -> Any:
    edges = sparse.triu(graph, format="coo")
    return need("igraph").Graph(graph.shape[0], list(zip(edges.row.tolist(), edges.col.tolist())), edge_attrs={"weight": edges.data.tolist()})


def communities(graph: Any) -> list[list[int]]:
    """Return each vertex's community in several runs of Leiden."""
    random.seed(1)  # igraph draws from it
    peer = as_igraph(graph)
    return [peer.community_leiden("modularity", "weight", n_iterations=LEIDEN_ITERATIONS).membership for _ in range(LEIDEN_RUNS)]


def modularity(peer: Any, splits: list[list[int]]) -> float:
    """Return the mean modularity of the splits in an igraph graph."""
    return float(np.mean([peer.modularity(split, "weight") for split in splits]))


def page_rank(graph: Any) -> Any:
    return np.array(as_igraph(graph).pagerank(damping=DAMPING, weights="weight"))


def resistances(graph: Any) -> Any:
    """Return the resistances of random pairs, the same in all connected graphs of one size."""
    draw = np.random.default_rng(1)
    u, v = np.array([draw.choice(graph.shape[0], 2, replace=False) for _ in range(PAIRS)]).T
    return matrices.resistances(sparse.triu(graph), u, v)


def distances(graph: Any) -> Any:
    """Return the distances from random vertices to all others, where an edge is as long as 1 over its weight."""
    sources = np.random.default_rng(1).choice(graph.shape[0], SOURCES, replace=False)
    found = csgraph.dijkstra(graph.power(-1), indices=sources)
    return found[found > 0]


def cut_off(graph: Any) -> float:
    """Return the share of the vertices that are outside the largest component."""
    return float(1 - np.bincount(csgraph.connected_components(graph)[1]).max() / graph.shape[0])


def lowest_eigenvalues(graph: Any) -> Any:
    """Return those of a connected graph's normalised Laplacian, without its zero."""
    scale, start = sparse.diags(degrees(graph) ** -0.5), np.random.default_rng(1).normal(size=graph.shape[0])
    highest = need("scipy.sparse.linalg").eigsh(scale @ graph @ scale, EIGENVALUES + 1, which="LA", v0=start, tol=1e-8)[0]
    return np.sort(1 - highest)[1:]

"""Compare a sparsifier of a Gaussian kernel with the usual shortcuts, at equal edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import measures, neighbours, plot
from .harness import Harness
from .libraries import csgraph, need, np, sparse
from .page import table

PLOT = "what-survives.svg"
POINTS, SIGMA, EPSILON, PARTS = 4000, 2, 0.5, 10
PAIRS, SOURCES = 300, 10  # for resistances; for personalised PageRank and shortest paths
OURS, NEIGHBOURS, FULL = "specsparse", "Nearest neighbours", "Full kernel"


@dataclass(frozen=True)
class Answers:
    """What one graph says."""

    eigenvalues: Any  # without the zero
    clusters: Any
    ranks: Any  # the plain PageRank, and then one for each source
    resistances: Any


def answers(graph: Any) -> Answers:
    n, random = graph.shape[0], np.random.default_rng(1)
    laplacian = measures.Laplacian(graph)
    values, vectors = laplacian.lowest(PARTS)
    ranks = measures.page_ranks(graph, np.c_[np.full(n, 1 / n), np.eye(n, SOURCES)])
    pairs = np.array([random.choice(n, 2, replace=False) for _ in range(PAIRS)])
    return Answers(values[1:], measures.clusters(vectors), ranks, laplacian.resistances(pairs))


def distances(kernel: Any, kept: Any) -> Any:
    """Return the distances from the sources along the kept edges, each as long as 1 over its weight in the kernel."""
    u, v = kept.nonzero()
    return csgraph.dijkstra(sparse.csr_matrix((1 / kernel[u, v], (u, v)), kernel.shape), indices=range(SOURCES))[:, SOURCES:]


def rivals(kernel: Any, edges: int) -> Iterator[tuple[str, Any]]:
    """Yield the edges of each shortcut: a maximum spanning tree, and then those that it ranks first."""
    tree = csgraph.minimum_spanning_tree(sparse.csr_matrix(np.triu(-kernel))).nonzero()
    upper = np.triu(np.ones(kernel.shape, bool), 1)
    upper[tree] = upper[tree[::-1]] = False
    u, v = upper.nonzero()
    place = (-kernel).argsort(axis=1).argsort(axis=1)
    orders = {
        NEIGHBOURS: np.minimum(place[u, v], place[v, u]) - kernel[u, v] / 2,
        "Threshold": -kernel[u, v],
        "Uniform": np.random.default_rng(1).random(len(u)),
    }
    for name, order in orders.items():
        chosen = order.argpartition(edges - len(tree[0]))[: edges - len(tree[0])]
        half = sparse.csr_matrix((np.ones(edges), (np.r_[tree[0], u[chosen]], np.r_[tree[1], v[chosen]])), kernel.shape)
        yield name, half + half.T


def weightings(kernel: Any, kept: Any) -> Iterator[Any]:
    """Yield the kept edges with weight 1, with the kernel's weights, and with those scaled towards the kernel's degrees."""
    weighted = sparse.csr_matrix(kept.multiply(kernel))
    yield from (kept, weighted)
    wanted, scale = measures.degrees(kernel), np.ones(len(kernel))
    for _ in range(50):
        scale = np.sqrt(scale * wanted / (weighted @ scale))
    yield sparse.diags(scale) @ weighted @ sparse.diags(scale)


def ratios(found: Answers, truth: Answers, rescale: bool) -> Any:
    """Return each resistance over the kernel's; rescaled, their median is 1."""
    ratio = found.resistances / truth.resistances
    return ratio / np.median(ratio) if rescale else ratio


def errors(found: Answers, truth: Answers, rescale: bool) -> dict[str, float]:
    misplaced, off = abs(found.ranks - truth.ranks).sum(axis=0) / 2, abs(ratios(found, truth, rescale) - 1)
    return {
        "Eigenvalues, largest error": abs(found.eigenvalues / truth.eigenvalues - 1).max(),
        "Resistances, mean error": off.mean(),
        "Resistances, largest error": off.max(),
        "PageRank, share misplaced": misplaced[0],
        "Personalised PageRank, share misplaced": misplaced[1:].mean(),
    }


def sample(h: Harness) -> tuple[Any, Any]:
    """Return the points and their labels."""
    if h.quick:
        random = np.random.default_rng(1)
        labels = random.integers(PARTS, size=100)
        return random.normal(size=(100, PARTS)) + 3 * np.eye(PARTS)[labels], labels
    return neighbours.principal_components(neighbours.images() / np.float32(255))[:POINTS].astype(float), neighbours.labels()[:POINTS]


def measure(h: Harness) -> str:
    points, labels = sample(h)
    np.save(h.scratch / "points.npy", points)
    result = h.call("spectral", h.scratch / "points.npy", "--kernel=gaussian", f"--sigma={SIGMA}", f"--eps={EPSILON}", "-o", h.scratch / "ours.npz", runs=1)
    ours = sparse.load_npz(h.scratch / "ours.npz")
    kernel = np.exp(need("scipy.spatial.distance").cdist(points, points, "sqeuclidean") / (-2 * SIGMA**2))
    np.fill_diagonal(kernel, 0)

    kept = {OURS: ours, **dict(rivals(kernel, result.edges))}
    found = {name: [answers(g) for g in ([ours] if name == OURS else weightings(kernel, edges))] for name, edges in kept.items()}
    truth, shortest = answers(kernel), distances(kernel, kernel)
    scores = {name: [errors(a, truth, name != OURS) for a in each] for name, each in found.items()}
    rows = {title: [min(s[title] for s in each) for each in scores.values()] for title in scores[OURS][0]}
    rows["Shortest paths, mean excess"] = [(distances(kernel, edges) / shortest).mean() - 1 for edges in kept.values()]
    lines = [[title, *marked(row, min(row), ".1%")] for title, row in rows.items()]
    for title, parts in ("the full kernel's", truth.clusters), ("the true labels", labels):
        agreement = dict(zip(found, (max(measures.adjusted_rand(a.clusters, parts) for a in each) for each in found.values())))
        lines.append([f"Clusters, agreement with {title}", *marked(list(agreement.values()), max(agreement.values()), ".2f")])

    def best(name: str, title: str) -> Answers:
        return found[name][int(np.argmin([s[title] for s in scores[name]]))]

    spectra = {FULL: truth.eigenvalues} | {name: best(name, "Eigenvalues, largest error").eigenvalues for name in found}
    plot.draw_survivors(spectra, {name: ratios(best(name, "Resistances, mean error"), truth, name != OURS) for name in found}, h.work / PLOT)
    n = len(points)
    return (
        f"Each graph keeps {result.edges:,} of the {n * (n - 1) // 2:,} edges among {n:,} points. Ours is certified at ε = {result.epsilon:.3f}.\n\n"
        f"{table(['Against the full kernel', *found], lines)}\n\n"
        f"With the true labels, the full kernel's own clusters agree at {measures.adjusted_rand(truth.clusters, labels):.2f}, "
        f"and those of the neighbour graph at {agreement[NEIGHBOURS]:.2f}.\n\n"
        f"![The lowest eigenvalues of each graph, and its resistances over those of the full kernel]({PLOT})"
    )


def marked(row: list[float], best: float, style: str) -> list[str]:
    """Format a row, with its best figure in bold."""
    return [f"**{x:{style}}**" if f"{x:{style}}" == f"{best:{style}}" else f"{x:{style}}" for x in row]

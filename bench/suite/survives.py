"""Compare what survives in a sparsifier and in its rivals at equal edges, and measure what --favor clusters and thinning cost."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from . import graphs, matrices, measures, rivals
from .everyday_graphs import MDUAL
from .harness import Harness, Result
from .libraries import need, np, sparse
from .page import table

FILES = {
    "Northwestern": "socfb-Northwestern25.edges.gz",
    "Squirrel": "squirrel_edges.csv",
    "HepPh": "CA-HepPh.txt",
    "Mouse": "sub-54781_ses-1_dti.edgelist",
}
# Small enough for the default to thin them. The mesh's path is absolute, so it is not sought among the others.
THINNED = {
    "Squirrel": FILES["Squirrel"],
    "Mouse": FILES["Mouse"],
    "Facebook": "facebook_combined.txt",
    "Caltech": "socfb-Caltech36.mtx",
    "4elt": str(MDUAL.with_name("4elt.graph")),
}
SIGMA = 23.2  # the command's own choice for the digits
EPSILON, FAVOR = "--eps=0.5", "--favor=clusters"
OURS: dict[str, list[str]] = {"Ours": [], "Ours, clusters": [FAVOR]}
COMMUNITIES = "**Communities:** modularity kept"
PAGE_RANK = "**PageRank:** share misplaced"
RESISTANCES = "**Resistances:** mean error"
WORST_RESISTANCE = "**Resistances:** largest error"
DISTANCES = "**Distances:** mean excess"
CONNECTIVITY = "**Connectivity:** vertices cut off"
BEST = {COMMUNITIES: max, PAGE_RANK: min, RESISTANCES: min, WORST_RESISTANCE: min, DISTANCES: min, CONNECTIVITY: min}
Scores = dict[str, float]  # by the keys of BEST


@dataclass(frozen=True)
class Input:
    name: str
    graph: Any  # connected
    file: Path
    flags: tuple[str, ...] = ()
    labels: Any = None

    def sparsify(self, h: Harness, *flags: str, runs: int = 0) -> tuple[Result, Any]:
        output = h.scratch / "ours.npz"
        return h.call("spectral", self.file, *self.flags, *flags, "-o", output, runs=runs), sparse.load_npz(output)


def stored(h: Harness, names: dict[str, str]) -> Iterator[Input]:
    files = {}
    if h.quick:
        files = {"Geometric": graphs.geometric(h, 100, 2000)}
    elif corpus := graphs.corpus():
        files = {name: corpus / file for name, file in names.items()}
    for name, source in files.items():
        edges, file = matrices.read(graphs.largest_component(h, source)), h.scratch / f"{name}.npz"
        graph = (edges + edges.T).tocsr()
        sparse.save_npz(file, graph, compressed=False)
        yield Input(name, graph, file)


def inputs(h: Harness) -> Iterator[Input]:
    yield from stored(h, FILES)
    points, labels = (part[: 100 if h.quick else None] for part in need("sklearn.datasets").load_digits(return_X_y=True))
    np.save(h.scratch / "digits.npy", points)
    distance = need("scipy.spatial.distance")
    kernel = sparse.csr_matrix(distance.squareform(np.exp(distance.pdist(points, "sqeuclidean") / (-2 * SIGMA**2))))
    yield Input("Digits", kernel, h.scratch / "digits.npy", ("--kernel=gaussian", f"--sigma={SIGMA}"), labels)


class Judge:
    """Scores subgraphs against the answers of the whole graph."""

    def __init__(self, graph: Any) -> None:
        self.graph, self.peer = graph, measures.as_igraph(graph)
        self.modularity = measures.modularity(self.peer, measures.communities(graph))
        self.page_rank, self.resistances, self.distances = measures.page_rank(graph), measures.resistances(graph), measures.distances(graph)

    def communities(self, kept: Any) -> float:
        return measures.modularity(self.peer, measures.communities(kept)) / self.modularity

    def scores(self, kept: Any, rescale: bool = False) -> Scores:
        """With rescale, the median resistance is made exact first."""
        ratios = measures.resistances(kept) / self.resistances
        errors = abs(ratios / (np.median(ratios) if rescale else 1) - 1)
        return {
            COMMUNITIES: self.communities(kept),
            PAGE_RANK: abs(measures.page_rank(kept) - self.page_rank).sum() / 2,
            RESISTANCES: errors.mean(),
            WORST_RESISTANCE: errors.max(),
            DISTANCES: (measures.distances(self.graph.multiply(kept.sign())) / self.distances).mean() - 1,
            CONNECTIVITY: measures.cut_off(kept),
        }

    def rival(self, plain: Any, connected: Any) -> Scores:
        """Return the best figures of a rival's forms, but the connectivity of its plain one."""
        forms = [self.scores(form, rescale=True) for form in rivals.weightings(self.graph, connected)]
        scores = {title: best(form[title] for form in forms) for title, best in BEST.items()}
        return scores | {COMMUNITIES: max(scores[COMMUNITIES], self.communities(plain)), CONNECTIVITY: measures.cut_off(plain)}


def agreement(graph: Any, labels: Any) -> float:
    return float(np.mean([need("sklearn.metrics").adjusted_rand_score(labels, split) for split in measures.communities(graph)]))


def marked(title: str, methods: dict[str, Scores]) -> list[str | None]:
    """Format a row, with its best figure in bold."""
    figures = {name: f"{scores[title]:.1%}" for name, scores in methods.items()}
    best = f"{BEST[title](scores[title] for scores in methods.values()):.1%}"
    return [f"**{best}**" if figures.get(name) == best else figures.get(name) for name in [*OURS, *rivals.NAMES]]


def measure(h: Harness) -> str:
    if not rivals.has_networkit():
        print("networkit is not installed: skipping its methods", file=sys.stderr)
    found: dict[str, dict[str, Scores]] = {}
    sizes, notes = [], []
    for each in inputs(h):
        judge, edges = Judge(each.graph), sparse.triu(each.graph, format="coo")
        budget = each.sparsify(h, EPSILON, FAVOR, runs=1)[0].edges
        ours = {name: each.sparsify(h, f"--edges={budget}", *flags, runs=1) for name, flags in OURS.items()}
        kept = {name: graph for name, (_, graph) in ours.items()}
        found[each.name] = {name: judge.scores(graph) for name, graph in kept.items()}
        for name, order in rivals.rankings(edges).items():
            kept[name] = rivals.subgraph(edges, order[:budget])
            found[each.name][name] = judge.rival(kept[name], rivals.subgraph(edges, rivals.tree_first(edges, order)[:budget]))
        sizes.append([each.name, edges.shape[0], edges.nnz, budget, *(result.epsilon for result, _ in ours.values())])
        if each.labels is not None:
            figures = ", ".join(f"{agreement(kept[name], each.labels):.2f} for *{name}*" for name in [*OURS, rivals.NEIGHBOURS])
            notes.append(f"The communities of {each.name} agree with the true labels at {agreement(each.graph, each.labels):.2f} in the whole kernel, {figures}.")
    if rivals.has_networkit():
        notes.append(f"NetworKit is version {version('networkit')}.")
    columns, rows = [*OURS, *rivals.NAMES], list[list[str | None]]()
    for title in BEST:
        rows.append([title, *[""] * len(columns)])
        rows += [[name, *marked(title, methods)] for name, methods in found.items()]
    header = ["Graph", "Vertices", "Edges", "Edges to keep", *(f"{name}: ε" for name in OURS)]
    return "\n\n".join([table(header, sizes), table(["", *columns], rows), " ".join(notes)])


def cost(h: Harness) -> str:
    rows = []
    for each in inputs(h):
        judge, spectrum = Judge(each.graph), measures.lowest_eigenvalues(each.graph)
        results, kept = zip(*(each.sparsify(h, EPSILON, *flags) for flags in OURS.values()))
        default, favored = results
        rows.append([
            each.name,
            " → ".join(f"{result.edges:,}" for result in results),
            " → ".join(f"{result.cpu_seconds:.2f}" for result in results),
            f"{favored.cpu_seconds / default.cpu_seconds:.1f}" if default.cpu_seconds else None,
            " → ".join(f"{judge.communities(graph):.1%}" for graph in kept),
            " → ".join(f"{(measures.lowest_eigenvalues(graph) / spectrum).mean() - 1:+.0%}" for graph in kept),
        ])
    return table(["Graph", "Edges", "CPU seconds", "Times as long", "Modularity kept", "Lowest eigenvalues"], rows)


def thinning(h: Harness) -> str:
    """Compare the default with --effort fast, which does not thin, at the same error and at the same size."""
    rows = []
    for each in stored(h, THINNED):
        judge, default = Judge(each.graph), each.sparsify(h, EPSILON, runs=1)
        fast, sized = (each.sparsify(h, "--effort=fast", goal, runs=1) for goal in (EPSILON, f"--edges={default[0].edges}"))
        for name, run, (result, kept) in [(each.name, "Default", default), ("", "`fast`", fast), ("", "`fast`, as many edges", sized)]:
            scores, degree = judge.scores(kept), abs(measures.degrees(kept) / measures.degrees(each.graph) - 1).mean()
            figures = [degree, *(scores[title] for title in (PAGE_RANK, RESISTANCES, WORST_RESISTANCE, COMMUNITIES))]
            rows.append([name, run, result.edges, result.epsilon, result.seconds, *(f"{figure:.1%}" for figure in figures)])
    return table(["Graph", "Run", "Edges", "ε", "Seconds", "Degrees", "PageRank", "Resistances", "The largest", "Modularity kept"], rows)

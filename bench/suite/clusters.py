"""Measure --kernel neighbors from points to clusters, beside the searches of scikit-learn and pynndescent."""

import statistics
import sys
from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from . import kernels, neighbours
from .harness import Harness
from .libraries import need, np
from .page import table
from .process import run

HEADER = ["Seconds", "Times ours", "Of which the search", "Peak MiB", "Adjusted Rand"]
NEIGHBORS, GAUSSIAN = "--kernel=neighbors", "--kernel=gaussian"
PATIENCE = 30  # seconds for SpectralClustering, which can take hours
TIMED_OUT = 124

# Each takes the points and a file for its answer, and prints the time of its work alone.
SKLEARN_SEARCH = """
import sys, time, numpy, scipy.sparse, sklearn.neighbors
points = numpy.load(sys.argv[1])
start = time.perf_counter()
graph = sklearn.neighbors.kneighbors_graph(points, 10, n_jobs=-1)
print(time.perf_counter() - start)
scipy.sparse.save_npz(sys.argv[2], (graph + graph.T) / 2, compressed=False)
"""
PYNNDESCENT = """
import sys, time, numpy, scipy.sparse, pynndescent
points = numpy.load(sys.argv[1])
def search(rows):
    return pynndescent.NNDescent(rows, n_neighbors=11, random_state=1, n_jobs=-1).neighbor_graph[0][:, 1:]
search(points[:5000])  # compiles it
start = time.perf_counter()
found = search(points)
print(time.perf_counter() - start)
graph = scipy.sparse.csr_matrix((numpy.ones(found.size), found.ravel(), range(0, found.size + 1, 10)), (len(points),) * 2)
scipy.sparse.save_npz(sys.argv[2], (graph + graph.T) / 2, compressed=False)
"""
SKLEARN_CLUSTERS = """
import sys, time, numpy, sklearn.cluster
points = numpy.load(sys.argv[1])
start = time.perf_counter()
parts = sklearn.cluster.SpectralClustering(int(sys.argv[3]), affinity="nearest_neighbors", random_state=1, n_jobs=-1).fit_predict(points)
print(time.perf_counter() - start)
numpy.save(sys.argv[2], parts)
"""


def has_pynndescent() -> bool:
    """It is optional, as it brings a compiler with it."""
    return find_spec("pynndescent") is not None


class Race:
    """Splits one set of labelled points in several ways. Each way returns a row, and ours is run first."""

    def __init__(self, h: Harness, points: Any, labels: Any) -> None:
        self.h, self.labels, self.parts, self.file = h, labels, len(set(labels)), h.scratch / "clusters.npy"
        np.save(self.file, points)
        self.ours = self.partition(self.file, NEIGHBORS)

    def agreement(self, parts: Any) -> float:
        return float(need("sklearn.metrics").adjusted_rand_score(self.labels, parts))

    def partition(self, file: Path, *flags: str) -> tuple[float, int, float]:
        result = self.h.write(f"partition -k {self.parts}", file, *flags)
        return result.seconds, result.peak_bytes, self.agreement(np.loadtxt(self.h.output, dtype=int)[:, 1])

    def row(self, name: str, seconds: float, peak_bytes: int, agreement: float | None, search: float | None = None) -> list[object]:
        return [name, seconds, seconds / self.ours[0], search, peak_bytes / 2**20, agreement]

    def after_search(self, name: str, script: str) -> list[object]:
        graph = self.h.scratch / "neighbours.npz"
        done = self.h.repeat(lambda: run(sys.executable, "-c", script, self.file, graph))
        search = statistics.median(float(r.output) for r in done)
        seconds, peak_bytes, agreement = self.partition(graph)
        return self.row(f"{name}, then our `partition`", search + seconds, max(peak_bytes, *(r.peak_bytes for r in done)), agreement, search)

    def spectral_clustering(self) -> list[object]:
        name, parts = "`SpectralClustering`", self.h.scratch / "parts.npy"
        done = run("timeout", PATIENCE, sys.executable, "-c", SKLEARN_CLUSTERS, self.file, parts, self.parts, statuses=(0, TIMED_OUT))
        if not done.output:
            return [name, f"over {PATIENCE}", None, None, None, None]
        return self.row(name, float(done.output), done.peak_bytes, self.agreement(np.load(parts)))

    def rows(self) -> list[list[object]]:
        rows = [self.row("`--kernel neighbors`", *self.ours), self.after_search("`kneighbors_graph`", SKLEARN_SEARCH)]
        if has_pynndescent():
            rows.append(self.after_search("pynndescent", PYNNDESCENT))
        return [*rows, self.spectral_clustering()]


def tables(h: Harness) -> Iterator[str]:
    datasets, shrink = need("sklearn.datasets"), 200 if h.quick else 1

    def circles(count: int) -> Race:
        return Race(h, *datasets.make_circles(count // shrink, noise=0.05, factor=0.5, random_state=1))

    race = circles(20_000)
    tenth = race.partition(race.file, GAUSSIAN)[0]
    race = circles(200_000)
    whole = race.partition(race.file, GAUSSIAN)
    yield table([f"Two circles: {len(race.labels):,} points, 2 columns", *HEADER], [*race.rows(), race.row("`--kernel gaussian`", *whole)])
    yield f"`--kernel gaussian` takes {whole[0] / tenth:.1f} times as long as on a tenth of the points."
    if h.quick:
        return

    race = Race(h, np.load(kernels.points(h, 70_000)), neighbours.labels())
    pairs = kernels.peer(h, kernels.EVERY_PAIR, race.file)
    yield table(["Fashion-MNIST: 70,000 points, 50 columns", *HEADER], [*race.rows(), race.row("NumPy, every pair once", pairs.seconds, pairs.peak_bytes, None)])

    race = Race(h, *datasets.make_blobs(1_000_000, 3, centers=10, random_state=1))
    yield table(["Ten blobs: 1,000,000 points, 3 columns", *HEADER], race.rows())


def measure(h: Harness) -> str:
    if not has_pynndescent():
        print("pynndescent is not installed: skipping it", file=sys.stderr)
    peers = ["NumPy", "scikit-learn", *["pynndescent"] * has_pynndescent()]
    return "\n\n".join([*tables(h), ", ".join(f"{name} {version(name)}" for name in peers) + "."])

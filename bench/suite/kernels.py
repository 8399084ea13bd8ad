"""Measure the route from points to a sparsifier and to clusters, beside scikit-learn and NumPy."""

import statistics
import sys
from pathlib import Path

from . import neighbours
from .harness import Harness, Result
from .libraries import np
from .page import table
from .process import Failure, run

SIGMA = 2
KERNEL = ["--kernel", "gaussian", "--sigma", str(SIGMA)]
HEADER = ["Seconds", "Over the peer's", "Peak MiB", "Edges kept", "Certified ε"]

# Each prints the time of its work alone, without Python's start or the imports.
SKLEARN = """
import sys, time, numpy, sklearn.cluster
points = numpy.load(sys.argv[1])
start = time.perf_counter()
sklearn.cluster.SpectralClustering(10, gamma=float(sys.argv[2]), random_state=1).fit(points)
print(time.perf_counter() - start)
"""
EVERY_PAIR = """
import sys, time, numpy
points, gamma = numpy.load(sys.argv[1]), float(sys.argv[2])
start = time.perf_counter()
squares = (points * points).sum(1)
for lo in range(0, len(points), 500):
    numpy.exp(gamma * (2 * points[lo : lo + 500] @ points[lo:].T - squares[lo:] - squares[lo : lo + 500, None])).sum()
print(time.perf_counter() - start)
"""


def points(h: Harness, count: int) -> Path:
    """Return a file of the first images on their principal components, or with --quick of a few random points."""
    path, whole = h.scratch / f"points-{count}.npy", h.work / "points.npy"
    if not h.quick and not whole.exists():
        np.save(whole, neighbours.principal_components(neighbours.images() / 255).astype(np.float32))
    np.save(path, np.random.default_rng(1).normal(size=(120, 5)) if h.quick else np.load(whole)[:count])
    return path


def peer(h: Harness, script: str, path: Path) -> Result:
    done = h.repeat(lambda: run(sys.executable, "-c", script, path, 1 / (2 * SIGMA**2)))
    return Result({}, statistics.median(float(r.output) for r in done), max(r.peak_bytes for r in done))


def rows(results: dict[str, Result]) -> list[list[object]]:
    """The first result is the peer's."""
    first = next(iter(results.values()))
    return [[name, r.seconds, r.seconds / first.seconds, r.peak_bytes / 2**20, r.summary.get("edges_out"), r.epsilon] for name, r in results.items()]


def written_out(path: Path) -> Path:
    x, matrix = np.load(path).astype(float), path.with_name("kernel.npy")
    squares = (x * x).sum(1)
    weights = np.triu(np.exp((2 * x @ x.T - squares - squares[:, None]) / (2 * SIGMA**2)), 1)
    np.save(matrix, weights + weights.T)
    return matrix


def measure(h: Harness) -> str:
    path = points(h, 10_000)
    results = {"scikit-learn's `SpectralClustering`": peer(h, SKLEARN, path), "`partition -k 10`": h.write("partition -k 10", path, *KERNEL)}
    matrix = written_out(path)
    results["`spectral` on the written-out matrix"] = h.write("spectral", matrix, runs=1)
    ours = results["`spectral`"] = h.write("spectral", path, *KERNEL)
    checked = h.verify(matrix).summary
    if checked["epsilon_found"] > ours.summary["epsilon"]:
        raise Failure(f"against the matrix, verify finds the error {checked['epsilon_found']}")
    agreement = f"Against the written-out matrix, `verify` puts the last row's ε between {checked['epsilon_found']:.3f} and {checked['epsilon']:.3f}."
    return table([f"{ours.summary['vertices']:,} points", *HEADER], rows(results)) + "\n\n" + agreement


def huge(h: Harness) -> str:
    path = points(h, 70_000)
    results = {"NumPy, every pair once": peer(h, EVERY_PAIR, path), "`spectral`": h.write("spectral", path, *KERNEL, runs=1)}
    return table([f"{results['`spectral`'].summary['vertices']:,} points", *HEADER], rows(results))

"""Time whole commands against igraph's loading of the same file."""

import random
import statistics
import sys
from pathlib import Path

from . import graphs, matrices
from .harness import Harness, Result
from .libraries import np
from .page import table
from .process import Failure, run

SPARSIFIERS = ["spectral --effort fast", "spectral --method resistance", "cut", "cut --method ni --check none"]
SCORES = "scores --kind resistance --projections 64"
SAMPLED_EDGES = 200

# Prints the time of the call alone, without Python's start or the import.
IGRAPH_LOAD = """
import sys, time, igraph
start = time.perf_counter()
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)
print(time.perf_counter() - start, graph.ecount())
"""


def load_with_igraph(h: Harness, graph: Path) -> Result:
    done = h.repeat(lambda: run(sys.executable, "-c", IGRAPH_LOAD, graph))
    seconds = statistics.median(float(r.output.split()[0]) for r in done)
    return Result({"edges_in": int(done[0].output.split()[1])}, seconds, max(r.peak_bytes for r in done))


def compare(h: Harness, title: str, graph: Path, results: dict[str, Result]) -> str:
    load = load_with_igraph(h, graph)
    edges, ours = load.summary["edges_in"], results["spectral"].summary["edges_in"]
    if edges != ours:
        raise Failure(f"igraph read {edges} edges of {graph}, and specsparse {ours}")
    named = {"igraph's load": load} | {f"`{command}`": r for command, r in results.items()}
    return table(
        [title, "Seconds", "Loads", "Peak bytes an edge", "Edges kept", "Certified ε"],
        (
            [name, r.seconds, r.seconds / load.seconds, r.peak_bytes / edges, r.summary.get("edges_out"), r.epsilon]
            for name, r in named.items()
        ),
    )


def resistance_error(graph: Path, scores: Path) -> float:
    """Return the median relative error of a random sample of the scores."""
    matrix = matrices.read(graph)
    chosen = set(random.Random(1).sample(range(matrix.nnz), SAMPLED_EDGES))
    with scores.open() as lines:
        u, v, estimates = np.loadtxt([line for i, line in enumerate(lines) if i in chosen], unpack=True)
    exact = matrices.resistances(matrix, u.astype(int), v.astype(int))
    return float(np.median(abs(estimates / exact - 1)))


def measure(h: Harness) -> str:
    title, graph = graphs.large(h)
    results = {"spectral": h.write("spectral", graph)}
    verified = h.call("verify", graph, h.output)
    results |= {command: h.write(command, graph) for command in [*SPARSIFIERS, SCORES]}
    error = resistance_error(graph, h.output)
    accuracy = f"The median relative error of the resistances is {error:.1e}, on {SAMPLED_EDGES} random edges."
    return compare(h, title, graph, results | {"verify": verified}) + "\n\n" + accuracy

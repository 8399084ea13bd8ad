"""What the Python package adds to the command."""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

from .harness import Harness
from .libraries import need, sparse
from .page import table
from .process import run

SMALL_RUNS = 21  # as one takes milliseconds


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def measure(h: Harness) -> str:
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "python"))
    setattr(need("_specsparse_command"), "PATH", str(h.binary))
    specsparse, networkx = need("specsparse"), need("networkx")
    karate, file = networkx.karate_club_graph(), h.scratch / "ready.npz"
    run(h.binary, "gen", "geometric", "--dim", 3, "-n", 200 if h.quick else 50_000, "--edges", 9000 if h.quick else 5_000_000, "-o", file, "--quiet")
    large = sparse.load_npz(file)
    rows: list[list[object]] = []
    for title, graph, matrix, runs in [
        ("Karate club, networkx", karate, networkx.to_scipy_sparse_array(karate), SMALL_RUNS),
        ("Geometric, 50,000 vertices, SciPy", large, large, h.runs),
    ]:
        sparse.save_npz(file, matrix, compressed=False)
        pairs = [
            (seconds(lambda: specsparse.sparsify(graph)), seconds(lambda: run(h.binary, "spectral", file, "-o", h.scratch / "small.npz", "--quiet")))
            for _ in range(1 if h.quick else runs)
        ]
        ours, command = statistics.median(p[0] for p in pairs), statistics.median(p[1] for p in pairs)
        rows.append([title, matrix.nnz // 2, ours, command, ours / command])
    return table(["Graph", "Edges", "Seconds of `sparsify`", "Of the command", "Ratio"], rows)

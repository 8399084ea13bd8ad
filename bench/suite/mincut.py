"""Time exact minimum cuts beside igraph's, and check that their weights agree."""

import math
import statistics
import time
from multiprocessing.connection import Connection
from pathlib import Path

from . import graphs
from .harness import Harness
from .libraries import need, np
from .page import table
from .process import Failure, within

LIMIT = 12  # seconds for all of igraph's runs on one cut
WEIGHTS = "--weights 0.01,100"

Ends = tuple[int, int] | None


def cases(quick: bool) -> list[tuple[str, str, list[Ends]]]:
    """Return each graph's title, its family, and the cuts to find in it."""
    if quick:
        return [("Ring of cliques", f"ring --cliques 4 --size 20 --links 2 {WEIGHTS}", [None, (0, 50)])]
    return [
        ("Two groups", f"planted --groups 2 --size 1000 --p-in 0.99 --p-out 0.0005 {WEIGHTS}", [None, (0, 1999)]),
        ("Geometric", f"geometric -n 50000 --dim 3 --edges 1000000 {WEIGHTS}", [None, (0, 49999)]),
        ("Grid", f"grid --rows 708 --cols 708 {WEIGHTS}", [(100 * 708 + 100, 600 * 708 + 600)]),
        ("Ring of cliques", f"ring --cliques 10 --size 100 --links 3 {WEIGHTS}", [None]),
    ]


def cut_by_igraph(path: Path, ends: Ends, runs: int, results: Connection) -> None:
    """Send word that the graph is loaded, and then the seconds and the weight of each run."""
    rows = np.loadtxt(path)
    g, weights = need("igraph").Graph(edges=rows[:, :2].astype(int).tolist()), rows[:, 2].tolist()
    results.send(None)
    for _ in range(runs):
        start = time.perf_counter()
        weight = g.mincut(*(ends or ()), capacity=weights).value
        seconds = time.perf_counter() - start
        results.send((seconds, weight))


def time_igraph(path: Path, ends: Ends, runs: int) -> tuple[float, float] | None:
    """Return the median seconds and the weight, or None if no run ends within the limit."""
    trials = within(LIMIT, runs, cut_by_igraph, path, ends, runs)
    return (statistics.median(seconds for seconds, _ in trials), trials[0][1]) if trials else None


def measure(h: Harness) -> str:
    rows = []
    for title, family, cuts in cases(h.quick):
        path = graphs.generated(h, family, weighted=True)
        for ends in cuts:
            ours = h.write("mincut", path, *(["--between", f"{ends[0]},{ends[1]}"] if ends else []))
            weight, peer = ours.summary["cut_weight"], time_igraph(path, ends, h.runs)
            if peer and not math.isclose(weight, peer[1], rel_tol=1e-9):
                raise Failure(f"{path}: the cut weighs {weight}, and igraph's {peer[1]}")
            sizes = [ours.summary["vertices"], ours.summary["edges_in"]]
            theirs = [peer[0], f"{peer[1]:.9g}"] if peer else [f"over {LIMIT}", None]
            rows.append([title, *sizes, "between two" if ends else "global", ours.seconds, f"{weight:.9g}", *theirs])
    return table(["Graph", "Vertices", "Edges", "Cut", "Seconds", "Weight", "igraph's seconds", "Its weight"], rows)

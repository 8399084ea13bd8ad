"""Measure graphs of many vertices and modest degree beside NetworKit, and on request beside a build of the last release."""

import functools
import os
import statistics
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path

from .everyday_graphs import HUGE, Graph, chosen, timed_file
from .harness import Harness, Result
from .page import cell, table
from .process import Failure, run
from .rivals import has_networkit

RELEASE = "1f1ff26"
TENFOLD = {"Power law": ("pl100k", "pl1m"), "Geometric": ("geo50k", "geo500k")}
MIB = 2**20

# Reads, filters to about a number of edges, and writes. The time that it prints leaves out Python's start, the
# imports and the choice of the threshold, for which NetworKit's own search would filter many times over.
LOCAL_SIMILARITY = """
import sys, time, networkit, numpy
source, output, wanted = sys.argv[1:]
form, sparsifier = networkit.Format.EdgeListSpaceZero, networkit.sparsification.LocalSimilaritySparsifier()
start = time.perf_counter()
graph = networkit.readGraph(source, networkit.Format.METIS if source.endswith(".graph") else form)
graph.indexEdges()
scores = sparsifier.scores(graph)
seconds = time.perf_counter() - start
threshold = numpy.partition(scores, -int(wanted))[-int(wanted)]
start = time.perf_counter()
kept = sparsifier.getSparsifiedGraph(graph, threshold, scores)
networkit.writeGraph(kept, output, form)
print(seconds + time.perf_counter() - start, graph.numberOfEdges(), kept.numberOfEdges())
"""


@functools.cache
def released(h: Harness) -> Harness:
    """Return the harness with a build of the release in place of this checkout's."""
    source, archive = h.scratch / RELEASE, h.scratch / f"{RELEASE}.tar"
    source.mkdir()
    run("git", "archive", "--output", archive, RELEASE)
    run("tar", "-xf", archive, "-C", source)
    run("go", "build", "-C", source, "-buildvcs=false", "-o", "built", "./cmd/specsparse")
    return replace(h, binary=source / "built")


@dataclass(frozen=True)
class Pair:
    """One command, as this checkout runs it, and as the release does if that is asked for."""

    now: Result
    then: Result | None

    def show(self, value: Callable[[Result], float]) -> str:
        """Format a figure, with the release's and the ratio to that in brackets."""
        now = value(self.now)
        return cell(now) + (f" ({cell(value(self.then))}; ×{now / value(self.then):.3f})" if self.then else "")

    def cost(self) -> list[object]:
        return [self.show(lambda r: r.seconds), self.show(lambda r: r.peak_bytes / MIB)]


def pair(h: Harness, call: Callable[[Harness], Result]) -> Pair:
    return Pair(call(h), call(released(h)) if h.release else None)


def shown(row: list[object]) -> list[object]:
    """Print a row as soon as it is known, as a table takes minutes."""
    print(" | ".join(map(cell, row)), file=sys.stderr, flush=True)
    return row


def networkit_seconds(h: Harness, path: Path, ours: Result) -> float:
    """Time NetworKit's local-similarity filter, from file to file, at the size of our result."""
    done = [r.output.split() for r in h.repeat(lambda: run(sys.executable, "-c", LOCAL_SIMILARITY, path, h.output, ours.edges))]
    read, kept = map(int, done[0][1:])
    if read != ours.summary["edges_in"] or kept < ours.edges:
        raise Failure(f"NetworKit kept {kept} of {read} edges of {path}, and specsparse {ours.edges} of {ours.summary['edges_in']}")
    return statistics.median(float(words[0]) for words in done)


def spectral_row(h: Harness, graph: Graph) -> tuple[float, list[object]]:
    path = timed_file(h, graph)
    both = pair(h, lambda build: build.write("spectral", path))
    read, summary = h.call("info", path).seconds, both.now.summary
    ours = [both.show(lambda r: r.edges), *both.cost(), both.show(lambda r: r.seconds / read)]
    peer = networkit_seconds(h, path, both.now) if has_networkit() else None
    return both.now.seconds, shown([graph.title, summary["vertices"], summary["edges_in"], *ours, peer, peer and peer / both.now.seconds])


def spectral(h: Harness) -> str:
    done = {graph.name: spectral_row(h, graph) for graph in chosen(h)}
    header = ["Graph", "Vertices", "Edges", "Edges kept", "Seconds", "Peak MiB", "Reads", "NetworKit's seconds", "Times ours"]
    parts = [table(header, (row for _, row in done.values()))]
    ratios = [[title, done[large][0] / done[small][0]] for title, (small, large) in TENFOLD.items() if {small, large} <= set(done)]
    if ratios:
        parts.append(table(["Ten times the vertices", "Times the time"], ratios))
    if has_networkit():
        parts.append(f"NetworKit is version {version('networkit')}.")
    return "\n\n".join(parts)


def smaller(h: Harness) -> Iterator[tuple[str, Path]]:
    """Yield the titles and files of the graphs that --rows names, or else of the smaller ones."""
    chosen_here = [g for g in chosen(h) if h.rows or not g.slow]
    for graph in chosen_here[:1] if h.quick else chosen_here:
        yield graph.title, timed_file(h, graph)


def serial_share(one: float, many: float, cores: int) -> float:
    """Solve Amdahl's law, many = one * (s + (1 - s) / cores), for s."""
    return (cores * many / one - 1) / (cores - 1)


def cores(h: Harness) -> str:
    count = len(os.sched_getaffinity(0))

    def row(title: str, path: Path) -> list[object]:
        def speed_up() -> float:  # side by side, as the machine's own speed drifts
            one, many = (h.write("spectral", path, "--threads", str(threads), runs=1).seconds for threads in (1, count))
            return one / many

        gain = statistics.median(h.repeat(speed_up))
        return shown([title, gain, f"{serial_share(gain, 1, count):.0%}" if count > 1 else None])

    header = ["Graph", f"Speed-up on {count} cores", "Serial share"]
    return table(header, (row(title, path) for title, path in smaller(h)))


def command_rows(h: Harness, title: str, path: Path, others: list[str]) -> Iterator[list[object]]:
    def row(command: str, both: Pair) -> list[object]:
        size = None if command == "verify" or command.startswith("scores") else both.show(lambda r: r.edges)
        return shown([f"{title}: `{command}`", *both.cost(), both.now.seconds / default.now.seconds, size])

    default = pair(h, lambda build: build.write("spectral", path))
    yield row("spectral", default)
    h.write("spectral", path, runs=1)  # the result that verify is given
    yield row("verify", pair(h, lambda build: build.call("verify", path, h.output)))
    for command in others:
        yield row(command, pair(h, lambda build: build.write(command, path)))


def commands(h: Harness) -> str:
    spanner, wide = "spectral --method spanner", h.scratch / "wide.txt"
    rows = [row for title, path in smaller(h) for row in command_rows(h, title, path, [spanner, "cut", "stream", "scores --kind resistance"])]
    run(h.binary, "gen", "grid", "--rows", 8 if h.quick else 200, "--cols", 8 if h.quick else 250, "--weights", "1e-4,1e4", "--seed", 5, "-o", wide, "--quiet")
    rows += command_rows(h, "Grid, 200×250, weights from 1e-4 to 1e4", wide, [spanner])
    return table(["Command", "Seconds", "Peak MiB", "Times the seconds of `spectral`", "Edges kept"], rows)


def huge(h: Harness) -> str:
    r = h.write("spectral", timed_file(h, HUGE), runs=1)
    row = [HUGE.title, r.summary["vertices"], r.summary["edges_in"], r.seconds, r.peak_bytes / MIB, r.edges, r.epsilon]
    return table(["Graph", "Vertices", "Edges", "Seconds", "Peak MiB", "Edges kept", "Certified ε"], [row])

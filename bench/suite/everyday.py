"""Measure graphs of many vertices and modest degree, beside a build of the first release."""

import functools
import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from .everyday_graphs import HUGE, Graph, as_pairs, chosen, timed_file
from .harness import Harness, Result
from .page import cell, table
from .process import Failure, run
from .speed import load_with_igraph

RELEASE = "cf356b7"
TENFOLD = {"Power law": ("pl100k", "pl1m"), "Geometric": ("geo50k", "geo500k")}
MIB = 2**20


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
    """One command, as this checkout and the release run it."""

    now: Result
    then: Result

    def both(self, value: Callable[[Result], object]) -> str:
        return f"{cell(value(self.now))} ({cell(value(self.then))})"

    def time(self) -> list[object]:
        return [self.both(lambda r: r.seconds), self.then.seconds / self.now.seconds]

    def memory(self) -> list[object]:
        return [self.both(lambda r: r.peak_bytes / MIB), f"{self.now.peak_bytes / self.then.peak_bytes:.0%}"]

    def size(self) -> list[object]:
        return [self.both(lambda r: r.edges), f"{self.now.edges / self.then.edges - 1:+.1%}"]


def shown(row: list[object]) -> list[object]:
    """Print a row as soon as it is known, as a table takes minutes."""
    print(" | ".join(map(cell, row)), file=sys.stderr, flush=True)
    return row


def spectral_row(h: Harness, graph: Graph) -> tuple[Pair, list[object]]:
    path = timed_file(h, graph)
    pair = Pair(h.write("spectral", path), released(h).write("spectral", path, runs=1 if graph.slow else 0))
    load, summary = load_with_igraph(h, as_pairs(h, path)), pair.now.summary
    if load.summary["edges_in"] != summary["edges_in"]:
        raise Failure(f"igraph read {load.summary['edges_in']} edges of {path}, and specsparse {summary['edges_in']}")
    loads = pair.both(lambda r: r.seconds / load.seconds)
    return pair, shown([graph.title, summary["vertices"], summary["edges_in"], *pair.time(), loads, *pair.memory(), *pair.size()])


def spectral(h: Harness) -> str:
    done = {graph.name: spectral_row(h, graph) for graph in chosen(h)}
    header = ["Graph", "Vertices", "Edges", "Seconds", "Speed-up", "Loads", "Peak MiB", "Of the release's", "Edges kept", "Change"]
    parts, ratios = [table(header, (row for _, row in done.values()))], []
    for title, names in TENFOLD.items():
        if all(name in done for name in names):
            small, large = (done[name][0] for name in names)
            ratios.append([title, large.now.seconds / small.now.seconds, large.then.seconds / small.then.seconds])
    if ratios:
        parts.append(table(["Ten times the vertices", "Times the time", "In the release"], ratios))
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
        one, many = (h.write("spectral", path, "--threads", str(threads)).seconds for threads in (1, count))
        return shown([title, one, many, one / many, f"{serial_share(one, many, count):.0%}" if count > 1 else None])

    header = ["Graph", "Seconds on one core", f"On {count}", "Speed-up", "Serial share"]
    return table(header, (row(title, path) for title, path in smaller(h)))


def command_rows(h: Harness, title: str, path: Path) -> Iterator[list[object]]:
    def row(command: str, pair: Pair, size: list[object]) -> list[object]:
        a_vertex = pair.both(lambda r: r.peak_bytes / vertices)
        return shown([f"{title}: `{command}`", *pair.time(), *pair.memory(), a_vertex, *size])

    old = replace(released(h), runs=1)
    vertices = h.write("spectral", path, runs=1).summary["vertices"]
    yield row("verify", Pair(h.call("verify", path, h.output), old.call("verify", path, h.output)), [None, None])
    for command in ["cut", "stream", "scores --kind resistance"]:
        pair = Pair(h.write(command, path), old.write(command, path))
        yield row(command, pair, [None, None] if command.startswith("scores") else pair.size())


def commands(h: Harness) -> str:
    header = ["Command", "Seconds", "Speed-up", "Peak MiB", "Of the release's", "Peak bytes a vertex", "Edges kept", "Change"]
    return table(header, (row for title, path in smaller(h) for row in command_rows(h, title, path)))


def huge(h: Harness) -> str:
    r = h.write("spectral", timed_file(h, HUGE), runs=1)
    row = [HUGE.title, r.summary["vertices"], r.summary["edges_in"], r.seconds, r.peak_bytes / MIB, r.edges, r.epsilon]
    return table(["Graph", "Vertices", "Edges", "Seconds", "Peak MiB", "Edges kept", "Certified ε"], [row])

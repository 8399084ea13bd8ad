"""Time Baswana-Sen spanners, without loading, beside igraph's and networkx's."""

import statistics
import time
from pathlib import Path

from . import graphs
from .harness import Harness, build_go
from .libraries import need
from .page import table
from .process import ROOT, run

STRETCH = 5

Trials = list[tuple[float, int]]  # seconds and edges, for each seed


def build_igraph(folder: Path) -> Path:
    binary, flags = folder / "igraph_spanner", run("pkg-config", "--cflags", "--libs", "igraph").output.split()
    run("gcc", "-O2", "-o", binary, ROOT / "bench" / "c" / "igraph_spanner.c", *flags)
    return binary


def time_program(binary: Path, graph: Path, seeds: int) -> Trials:
    lines = run(binary, graph, STRETCH, seeds).output.splitlines()
    return [(float(seconds), int(edges)) for seconds, edges in map(str.split, lines)]


def time_networkx(graph: Path, seeds: int) -> Trials:
    networkx, trials = need("networkx"), []
    g = networkx.read_edgelist(graph, nodetype=int)
    for seed in range(1, seeds + 1):
        start = time.perf_counter()
        spanner = networkx.spanner(g, STRETCH, seed=seed)
        trials.append((time.perf_counter() - start, spanner.number_of_edges()))
    return trials


def compare(title: str, results: dict[str, Trials]) -> str:
    seconds = {name: statistics.median(s for s, _ in trials) for name, trials in results.items()}
    rows = []
    for name, trials in results.items():
        sizes = [edges for _, edges in trials]
        ratio, span = seconds[name] / seconds["specsparse"], f"{min(sizes):,} to {max(sizes):,}"
        rows.append([name, 1000 * seconds[name], ratio, round(statistics.median(sizes)), span])
    return table([title, "Milliseconds", "Ratio to ours", "Edges kept", "Range over seeds"], rows)


def measure(h: Harness) -> str:
    seeds = h.runs  # a seed a run, as the size varies much with the seed
    programs = {"specsparse": build_go("bench/timespanner", h.scratch), "igraph": build_igraph(h.scratch)}

    def compiled(graph: Path) -> dict[str, Trials]:
        return {name: time_program(binary, graph, seeds) for name, binary in programs.items()}

    title, large = graphs.large(h)
    vertices, edges = (100, 2_000) if h.quick else (2_000, 200_000)
    small = graphs.geometric(h, vertices, edges)
    all_three = compiled(small) | {"networkx": time_networkx(small, seeds)}
    small_title = f"Geometric, {vertices:,} vertices, {edges:,} edges"
    return compare(title, compiled(large)) + "\n\n" + compare(small_title, all_three)

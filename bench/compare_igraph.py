#!/usr/bin/python3
"""Time the whole `specsparse spectral` command against igraph's loading of the same file.

The graph is a 3-D random geometric graph. The command reads it, sparsifies it, certifies the
result and writes it; igraph only reads it. The two take turns, each in a fresh process.

Needs Go, Linux and igraph for Python (on Debian, python3-igraph).
"""

import argparse
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Prints the time of the call alone, without Python's start or the import.
IGRAPH_LOAD = """
import sys, time, igraph
start = time.perf_counter()
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)
print(time.perf_counter() - start, graph.ecount())
"""


@dataclass(frozen=True)
class Run:
    """What one process printed and what it cost."""

    output: str
    seconds: float
    peak_bytes: int


def run(*command: str | Path) -> Run:
    """Run a command to its end, and exit if it fails."""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{command[0]} ended with status {process.returncode}")
    return Run(output, time.perf_counter() - start, usage.ru_maxrss * 1024)


def drop_unit_weights(source: Path, target: Path) -> None:
    """Copy an edge list without its third column, which igraph would read as more vertices."""
    with source.open("rb") as lines, target.open("wb") as out:
        while block := lines.readlines(1 << 20):
            out.write(b"".join(block).replace(b" 1\n", b"\n"))


def load_with_igraph(graph: Path, edges: int) -> Run:
    """Load the graph, and check that igraph saw all of it."""
    process = run(sys.executable, "-c", IGRAPH_LOAD, graph)
    seconds, loaded = process.output.split()
    if int(loaded) != edges:
        sys.exit(f"igraph read {loaded} edges, and specsparse {edges}")
    return Run(process.output, float(seconds), process.peak_bytes)


def print_row(name: str, runs: list[Run], load_seconds: float, edges: int) -> None:
    """Print the median time and the highest peak of memory."""
    seconds = statistics.median(r.seconds for r in runs)
    peak = max(r.peak_bytes for r in runs)
    print(f"| {name} | {seconds:.2f} | {seconds / load_seconds:.2f} | {peak / edges:.1f} |")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--vertices", type=int, default=20_000, help="default: %(default)s")
    parser.add_argument("--edges", type=int, default=10_000_000, help="default: %(default)s")
    parser.add_argument("--eps", type=float, default=0.5, help="default: %(default)s")
    parser.add_argument("--runs", type=int, default=3, help="of each program; default: %(default)s")
    args = parser.parse_args()
    if min(args.edges, args.runs) < 1:
        parser.error("--edges and --runs must be at least 1")
    return args


def main() -> None:
    args = parse_arguments()
    if importlib.util.find_spec("igraph") is None:
        sys.exit(f"{sys.executable} has no igraph: on Debian, install python3-igraph")

    ours: list[Run] = []
    loads: list[Run] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        binary, graph, result = folder / "specsparse", folder / "g.txt", folder / "h.txt"
        run("go", "build", "-o", binary, "./cmd/specsparse")
        size = f"--vertices={args.vertices}", f"--edges={args.edges}"
        run(binary, "gen", "geometric", "--dim=3", *size, "--quiet", "-o", folder / "gen.txt")
        drop_unit_weights(folder / "gen.txt", graph)
        for _ in range(args.runs):
            loads.append(load_with_igraph(graph, args.edges))
            ours.append(
                run(binary, "spectral", graph, f"--eps={args.eps}", "--json", "--quiet", "-o", result)
            )

    summary = json.loads(ours[0].output)
    print(
        f"{summary['vertices']:,} vertices, {summary['edges_in']:,} edges in, "
        f"{summary['edges_out']:,} out, certified ε = {summary['epsilon']:.4f}; "
        f"{len(os.sched_getaffinity(0))} cores, median of {args.runs} runs\n"
    )
    print("| Program | Seconds | Ratio to igraph's load | Peak bytes an edge |\n|---|--:|--:|--:|")
    load_seconds = statistics.median(r.seconds for r in loads)
    print_row("igraph, `Graph.Read_Edgelist` alone", loads, load_seconds, args.edges)
    print_row("`specsparse spectral`, whole", ours, load_seconds, args.edges)


if __name__ == "__main__":
    main()

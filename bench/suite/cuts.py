"""Count the edges that each cut method keeps, in memory and on a stream."""

import random
from pathlib import Path

from . import graphs, size
from .harness import Harness
from .page import table

METHODS = ["ni", "msf", "packing", "strength", "uniform", "refine"]
STREAM_METHODS = ["onepass", "twopass", "multipass"]


def row(h: Harness, title: str, graph: Path, weighted: bool, check: str) -> list[object]:
    def edges(method: str) -> int | None:
        return None if weighted and method == "ni" else h.write("cut", graph, "--method", method, "--check", check, runs=1).edges

    return [title, *map(edges, METHODS)]


def in_memory(h: Harness) -> str:
    if h.quick or not (corpus := graphs.corpus()):
        inputs = {"complete": graphs.generated(h, "complete -n 60")}
    else:
        inputs = {row["name"]: size.graph_of(h, corpus, row) for row in size.reference_rows(corpus)}
    rows = [row(h, name, graph, name == "mouse", "certify") for name, graph in inputs.items()]
    rows.append(row(h, "complete, `--check none`", inputs["complete"], False, "none"))
    return table(["Graph", *(f"`{method}`" for method in METHODS)], rows)


def on_streams(h: Harness) -> str:
    n, edges = (100, 3000) if h.quick else (2000, 1_000_000)
    geometric = f"geometric -n {n} --dim 3 --edges {edges}"
    plain, weighted = (graphs.generated(h, geometric + flags, bool(flags)).read_text().splitlines(True) for flags in ("", " --weights 0.001,1000"))
    weighted.sort(key=lambda line: float(line.split()[2]))
    planted = graphs.generated(h, f"planted --groups 2 --size {n // 2} --p-in 0.99 --p-out 0.01").read_text().splitlines(True)
    orders = {
        "Geometric, sorted": plain,
        "Geometric, shuffled": random.Random(1).sample(plain, len(plain)),
        "Geometric, weights from 10⁻³ to 10³, lightest first": weighted,
        "The same, heaviest first": weighted[::-1],
        "Two planted groups, densities 0.99 and 0.01, sorted": planted,
    }

    def cell(graph: Path, method: str) -> str:
        kept = h.write("stream", graph, "--method", method, runs=1).edges
        return f"{kept / n:.1f} ({h.verify(graph).epsilon:.2f})"

    rows, path = [], h.scratch / "ordered.txt"
    for title, lines in orders.items():
        path.write_text("".join(lines))
        rows.append([title, *(cell(path, method) for method in STREAM_METHODS)])
    return table(["Graph and order", *(f"`{method}`" for method in STREAM_METHODS)], rows)

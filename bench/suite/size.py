"""Count the edges kept at each effort, beside reference sizes and a published result."""

import csv
import statistics
from pathlib import Path

from . import graphs
from .harness import Harness, Result
from .page import cell, table
from .process import Failure

EFFORTS = ["fast", "default", "best"]
COMMANDS = [f"spectral --effort {effort}" for effort in EFFORTS] + ["cut --check search"]

# The rows of SIZES.tsv that name no file.
FAMILIES = {"complete": "complete -n 2000", "ring": "ring --cliques 20 --size 100 --links 30"}

# Laplacians.jl's demo reports eigenvalues within [1/1.268, 1.268], and 1 − 1/1.268 = 0.211.
PUBLISHED_DEGREE, PUBLISHED_EPS = 49.0, 0.211


def reference_rows(corpus: Path, name: str = "SIZES.tsv") -> list[dict[str, str]]:
    with (corpus / name).open() as lines:
        return list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))


def graph_of(h: Harness, corpus: Path, row: dict[str, str]) -> Path:
    name = row["name"]
    return graphs.generated(h, FAMILIES[name]) if name in FAMILIES else graphs.largest_component(h, corpus / row["graph"])


def results_of(h: Harness, corpus: Path, row: dict[str, str]) -> list[Result]:
    name, edges, graph = row["name"], int(row["edges"]), graph_of(h, corpus, row)
    results = [h.write(command, graph, "--eps", row["eps"], runs=1) for command in COMMANDS]
    if (found := results[0].summary["edges_in"]) != edges:
        raise Failure(f"{name} has {found} edges, and SIZES.tsv says {edges}")
    return results


def reference_row(row: dict[str, str], results: list[Result]) -> list[object]:
    reference = int(row["resistance_balanced"])
    cells = [f"{r.edges:,} ({r.edges / reference:.2f})" for r in results]
    return [row["name"], row["eps"], int(row["edges"]), reference, *cells]


def references(h: Harness, corpus: Path) -> str:
    rows = reference_rows(corpus)
    if h.quick:
        rows = [min(rows, key=lambda row: int(row["edges"]))]
    header = ["Graph", "ε", "Edges", "Reference", *(f"`{effort}`" for effort in EFFORTS), f"`{COMMANDS[-1]}`"]
    results, default = [results_of(h, corpus, row) for row in rows], EFFORTS.index("default")
    times = (statistics.median(r[i].seconds / r[default].seconds for r in results) for i in range(len(COMMANDS)))
    return table(header, [*map(reference_row, rows, results), ["Median time over `default`'s", "", "", "", *map(cell, times)]])


def grid_power(h: Harness) -> str:
    side, power = (12, 7) if h.quick else (100, 15)
    graph = graphs.generated(h, f"grid --rows {side} --cols {side} --power {power} --walks", weighted=True)
    rows: list[list[object]] = []
    if not h.quick:
        rows.append(["Laplacians.jl, as its demo reports", PUBLISHED_DEGREE, 1 / 1.268, "1.268"])
    for effort in EFFORTS:
        r = h.write(f"spectral --effort {effort} --eps {PUBLISHED_EPS}", graph, runs=1)
        bounds = (f"{r.summary[key]:.3f}" for key in ("lambda_min", "lambda_max"))
        rows.append([f"`--effort {effort}`", 2 * r.edges / r.summary["vertices"], *bounds])
    title = f"{side}×{side} grid to the power {power}, `--eps {PUBLISHED_EPS}`"
    return table([title, "Average degree", "λ min", "λ max"], rows)


def measure(h: Harness) -> str:
    corpus = graphs.corpus()
    return "\n\n".join([*([references(h, corpus)] if corpus else []), grid_power(h)])

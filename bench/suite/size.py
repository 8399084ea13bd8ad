"""Count the edges kept at each effort, beside reference sizes and a published result."""

import csv
from pathlib import Path

from . import graphs
from .harness import Harness
from .page import cell, table
from .process import Failure

EFFORTS = ["fast", "default", "best"]
COMMANDS = [f"spectral --effort {effort}" for effort in EFFORTS] + ["cut --check search"]

# The rows of SIZES.tsv that name no file.
FAMILIES = {"complete": "complete -n 2000", "ring": "ring --cliques 20 --size 100 --links 30"}

# Laplacians.jl's demo reports eigenvalues within [1/1.268, 1.268], and 1 − 1/1.268 = 0.211.
PUBLISHED_DEGREE, PUBLISHED_EPS = 49.0, 0.211


def reference_row(h: Harness, corpus: Path, row: dict[str, str]) -> list[object]:
    name, edges, reference = row["name"], int(row["edges"]), int(row["resistance_balanced"])
    if name in FAMILIES:
        graph = graphs.generated(h, FAMILIES[name])
    else:
        graph = graphs.largest_component(h, corpus / row["graph"])
    results = [h.write(command, graph, "--eps", row["eps"]) for command in COMMANDS]
    if (found := results[0].summary["edges_in"]) != edges:
        raise Failure(f"{name} has {found} edges, and SIZES.tsv says {edges}")
    cells = [f"{r.edges:,} ({r.edges / reference:.2f}), {cell(r.seconds)} s" for r in results]
    return [name, row["eps"], edges, reference, *cells]


def references(h: Harness, corpus: Path) -> str:
    with (corpus / "SIZES.tsv").open() as lines:
        rows = list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))
    if h.quick:
        rows = [min(rows, key=lambda row: int(row["edges"]))]
    header = ["Graph", "ε", "Edges", "Reference", *(f"`{effort}`" for effort in EFFORTS), f"`{COMMANDS[-1]}`"]
    return table(header, (reference_row(h, corpus, row) for row in rows))


def grid_power(h: Harness) -> str:
    side, power = (12, 7) if h.quick else (100, 15)
    graph = graphs.generated(h, f"grid --rows {side} --cols {side} --power {power} --walks", weighted=True)
    rows: list[list[object]] = []
    if not h.quick:
        rows.append(["Laplacians.jl, as its demo reports", PUBLISHED_DEGREE, 1 / 1.268, "1.268", None])
    for effort in EFFORTS:
        r = h.write(f"spectral --effort {effort} --eps {PUBLISHED_EPS}", graph)
        bounds = (f"{r.summary[key]:.3f}" for key in ("lambda_min", "lambda_max"))
        rows.append([f"`--effort {effort}`", 2 * r.edges / r.summary["vertices"], *bounds, r.seconds])
    title = f"{side}×{side} grid to the power {power}, `--eps {PUBLISHED_EPS}`"
    return table([title, "Average degree", "λ min", "λ max", "Seconds"], rows)


def measure(h: Harness) -> str:
    corpus = graphs.corpus()
    return "\n\n".join([*([references(h, corpus)] if corpus else []), grid_power(h)])

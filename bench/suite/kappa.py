"""Measure what the robust score and its distance oracles add to the degree floor, at several κ."""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median

from . import graphs
from .harness import Harness, build_go
from .page import table
from .process import run

SCORES = {"floor alone": "floor", "κ = 1": "1", "κ = 2": "2", "κ = 3": "3", "κ = 5": "5", "κ = log₂ n": "0", "κ = ∞": "inf"}
LARGE = "Large geometric"  # too slow at a small κ, and too sparse for an unchecked run to drop an edge
UNCHECKED_SEEDS = 3

FAMILIES = {
    "Ring of cliques": "ring --cliques 10 --size 100 --links 3",
    "Geometric": "geometric -n 1000 --dim 2 --edges 30000",
    "Power law": "powerlaw -n 1000 --degree 60",
    "Mesh": "grid --rows 32 --cols 32 --power 5",
    LARGE: "geometric -n 70000 --dim 2 --degree 20",
}
REAL = {"Caltech": "socfb-Caltech36.mtx", "Connectome": "sub-54781_ses-1_dti.edgelist"}


def band_with_shortcuts(h: Harness) -> Path:
    """Return a long band with a few light edges between distant places, which only hop counts tell apart."""
    path, n = h.scratch / "shortcuts.txt", 3000
    band = (f"{u} {v} 1\n" for u in range(n) for v in range(u + 1, min(n, u + 11)))
    shortcuts = (f"{u} {u + n // 2} 0.1\n" for u in range(0, n // 2, 300))
    path.write_text("".join([*band, *shortcuts]))
    return path


def inputs(h: Harness) -> dict[str, Path]:
    if h.quick:
        return {"Ring of cliques": graphs.generated(h, "ring --cliques 3 --size 40 --links 3")}
    corpus = graphs.corpus()
    real = {name: corpus / file for name, file in REAL.items()} if corpus else {}
    made = {name: graphs.generated(h, family) for name, family in FAMILIES.items()}
    return {**real, "Band with shortcuts": band_with_shortcuts(h), **made}


def row(h: Harness, program: Path, graph: Path, score: str, unchecked_seeds: int) -> list[object]:
    done = h.repeat(lambda: run(program, graph, score, "certify", 1))
    counts = json.loads(done[0].output)
    seconds, peak = median(r.cpu_seconds for r in done), max(r.peak_bytes for r in done)
    far = f"{counts['far'] / counts['queries']:.1%}" if counts["queries"] else None
    certified = [counts["edges"], f"{seconds:.1f}", round(peak / 1e6), counts["queries"], far]
    unchecked = [json.loads(run(program, graph, score, "none", seed + 1).output) for seed in range(unchecked_seeds)]
    if not unchecked:
        return [*certified, None, None]
    return [*certified, round(mean(u["edges"] for u in unchecked)), f"{max(u['error'] for u in unchecked):.2f}"]


def rows(h: Harness, program: Path, name: str, graph: Path) -> Iterator[list[object]]:
    labels = ["floor alone", "κ = log₂ n", "κ = ∞"] if name == LARGE else list(SCORES)
    for i, label in enumerate(labels):
        yield ["" if i else name, label, *row(h, program, graph, SCORES[label], 0 if name == LARGE else UNCHECKED_SEEDS)]


def measure(h: Harness) -> str:
    program = build_go("bench/tallyscore", h.scratch)
    header = ["Graph", "Score", "Edges", "CPU s", "MB", "Queries", "Far", "Unchecked edges", "Unchecked error"]
    return table(header, (cells for name, graph in inputs(h).items() for cells in rows(h, program, name, graph)))

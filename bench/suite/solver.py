"""Time laplacian.Solver, building and one solve, beside hypre's PCG with BoomerAMG."""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import everyday_graphs, matrices
from .harness import Harness, build_go
from .libraries import csgraph, need, np, sparse
from .page import table
from .process import ROOT, run

TOLERANCE = 1e-8
TIME_LIMIT = 120  # seconds; on a power law, hypre's coarse levels fill in


def build_hypre(folder: Path) -> list[object]:
    """Return the command that runs the driver. It starts MPI, so it gets no network but loopback."""
    binary, source = folder / "hypre_solve", ROOT / "bench" / "c" / "hypre_solve.c"
    mpi = run("pkg-config", "--cflags", "--libs", "mpi-c").output.split()
    run("gcc", "-O2", "-I/usr/include/hypre", "-o", binary, source, "-lHYPRE", *mpi)
    unshare = ["unshare", "--net"] + (["--map-root-user"] if os.geteuid() else [])
    alone = ["env", "OMPI_MCA_btl=self", "OMPI_MCA_ess_singleton_isolated=1"]
    return [*unshare, "sh", "-c", 'ip link set lo up && exec "$@"', "sh", *alone, binary]


def lattice(*sides: int) -> Any:
    """Return the upper triangle of a grid's adjacency matrix."""
    upper = sparse.coo_matrix((1, 1))
    for side in sides:
        upper = sparse.kronsum(sparse.eye(side, k=1), upper, format="csr")
    upper.eliminate_zeros()
    return upper.tocoo()


def log_uniform(side: int) -> Any:
    upper = lattice(side, side)
    upper.data = 10 ** np.random.default_rng(1).uniform(-2, 2, upper.nnz)
    return upper


def landscape(side: int) -> Any:
    """Return a raster of patches, with resistances from 1 to 1,000, crossed by thin barriers of 10,000."""
    random, blur = np.random.default_rng(1), need("scipy.ndimage").gaussian_filter

    def field(*widths: int) -> Any:
        values = sum(width * blur(random.normal(size=(side, side)), width) for width in widths)
        return (values / np.std(values)).ravel()

    resistance = 10.0 ** np.digitize(field(2, 8, 32), [-0.7, 0, 0.7])
    resistance[abs(field(32)) < 0.03] = 1e4
    upper = lattice(side, side)
    upper.data = 2 / (resistance[upper.row] + resistance[upper.col])
    return upper


def from_file(h: Harness, path: Path) -> Any:
    matrix = h.scratch / "system.npz"
    run(h.binary, "convert", path, "-o", matrix, "--quiet")
    return sparse.load_npz(matrix)


def systems(h: Harness) -> Iterator[tuple[str, Any]]:
    cube, side = (12, 40) if h.quick else (100, 1000)
    yield f"Grid, {cube}³", lattice(cube, cube, cube)
    yield f"Grid, {side}², weights from 0.01 to 100", log_uniform(side)
    yield f"Landscape, {side}²", landscape(side)
    for graph in everyday_graphs.chosen(h)[: 1 if h.quick else None]:
        yield graph.title, from_file(h, graph.path(h))


def write_system(adjacency: Any, path: Path) -> Any:
    """Write the counts of vertices and arcs, the compressed rows and random currents. Return the currents."""
    currents = np.random.default_rng(2).normal(size=adjacency.shape[0])
    currents -= currents.mean()
    with path.open("wb") as file:
        for integers in [len(currents), adjacency.nnz], adjacency.indptr, adjacency.indices:
            np.asarray(integers, np.int32).tofile(file)
        for reals in adjacency.data, currents:
            np.asarray(reals, np.float64).tofile(file)
    return currents


def time_program(h: Harness, program: list[object], system: Path, potentials: Path) -> float | None:
    """Return the median seconds, or None if a run is stopped at the time limit."""
    seconds = []
    for _ in range(h.runs):
        output = run("timeout", TIME_LIMIT, *program, system, TOLERANCE, potentials, statuses=(0, 124)).output
        if not output:
            return None
        seconds.append(sum(map(float, output.split())))
    return statistics.median(seconds)


def row(h: Harness, title: str, graph: Any, programs: list[list[object]]) -> list[object]:
    upper = matrices.largest_component(graph.maximum(graph.T))
    adjacency = (upper + upper.T).tocsr()
    system, potentials = h.scratch / "system.bin", h.scratch / "potentials.bin"
    currents = write_system(adjacency, system)

    def residual() -> str:
        left = currents - csgraph.laplacian(adjacency) @ np.fromfile(potentials)
        return f"{np.linalg.norm(left) / np.linalg.norm(currents):.0e}"

    times, residuals = [], []
    for program in programs:
        times.append(time_program(h, program, system, potentials))
        residuals.append(residual() if times[-1] else None)
    ours, theirs = times
    ratio = ours / theirs if ours and theirs else None
    return [title, len(currents), upper.nnz, *(t or f"over {TIME_LIMIT}" for t in times), ratio, *residuals]


def measure(h: Harness) -> str:
    programs: list[list[object]] = [[build_go("bench/timesolver", h.scratch)], build_hypre(h.scratch)]
    header = ["Graph", "Vertices", "Edges", "Seconds", "hypre's", "Ratio", "Residual", "hypre's"]
    return table(header, (row(h, title, graph, programs) for title, graph in systems(h)))

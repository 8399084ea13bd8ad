"""Make the input files: edge lists with whole numbers for names, which every peer can read."""

import gzip
import os
from pathlib import Path

from . import matrices
from .harness import Harness
from .libraries import sparse
from .process import run

LARGE = (20_000, 10_000_000)  # vertices and edges


def write_columns(path: Path, columns: str, *command: object) -> None:
    """Write some columns of the edge list that a command prints."""
    run("bash", "-o", "pipefail", "-c", '"${@:3}" | cut -d" " -f"$1" >"$2"', "columns", columns, path, *command)


def generated(h: Harness, family: str, weighted: bool = False) -> Path:
    """Return the graph of `specsparse gen`, in two columns unless it is weighted."""
    path = h.work / ("-".join(word.lstrip("-") for word in family.split()) + ".txt")
    if not path.exists():
        partial, columns = path.with_suffix(".part"), "1-3" if weighted else "1,2"
        write_columns(partial, columns, h.binary, "gen", *family.split(), "--quiet")
        partial.rename(path)
    return path


def geometric(h: Harness, vertices: int, edges: int) -> Path:
    return generated(h, f"geometric -n {vertices} --dim 3 --edges {edges}")


def large(h: Harness) -> tuple[str, Path]:
    """Return the title and the file of the graph on which speeds are compared."""
    vertices, edges = (300, 10_000) if h.quick else LARGE
    return f"Geometric, {vertices:,} vertices, {edges:,} edges", geometric(h, vertices, edges)


def corpus() -> Path | None:
    """Return the folder of real graphs, if there is one."""
    folder = os.environ.get("SPECSPARSE_CORPUS")
    return Path(folder).resolve() / "graphs" if folder else None


def uncompressed(h: Harness, source: Path) -> Path:
    """Return a gzipped edge list as plain text, without the comments that igraph cannot read."""
    path = h.scratch / source.stem
    with gzip.open(source) as lines, path.open("wb") as out:
        out.writelines(line for line in lines if not line.startswith(b"#"))
    return path


def largest_component(h: Harness, source: Path) -> Path:
    """Return the largest component of a graph in any format."""
    path, matrix = h.scratch / f"{source.name}.txt", h.scratch / "converted.npz"
    if not path.exists():
        run(h.binary, "convert", source, "-o", matrix, "--quiet")
        matrices.write(matrices.largest_component(sparse.load_npz(matrix)), path)
    return path

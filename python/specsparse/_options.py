"""The keywords that the functions share. Each is the command's flag of that name, and the command checks it."""

from collections.abc import Callable, Hashable
from typing import Literal, TypedDict

Effort = Literal["fast", "default", "best"]
Progress = bool | Callable[[str, int, int], object]


class Options(TypedDict, total=False):
    """Keywords of every function.

    seed: Of all random choices; 1 by default. The same input, keywords and seed give the same result.
    threads: All cores by default. The result does not depend on it.
    progress: True shows it on standard error. A function is called with the stage, the work done, and the
        total or 0. An exception from that function stops the call.
    weight: The attribute or column that holds the weights; None ignores them. In networkx and igraph it is
        "weight" by default. A table's is found by its title.
    source, target: A table's columns of ends, if their titles do not tell.
    merge: The rule for a pair with several entries. By default, repeats in one direction add and the
        heavier direction wins.
    negative: What to do with negative weights, which are otherwise refused.
    laplacian: The matrices given and returned are Laplacians.
    bipartite: A matrix's rows and columns, or a file's two ends, are different vertices.
    format, member, header, separator, decimal, encoding, comments, keep_ids, max_vertices, max_unpacked:
        How to read a file, where its content does not tell.
    """

    seed: int
    threads: int | None
    progress: Progress
    weight: Hashable
    source: Hashable
    target: Hashable
    merge: Literal["sum", "max", "min", "mean"] | None
    negative: Literal["drop", "abs"] | None
    laplacian: bool
    bipartite: bool
    format: str
    member: str
    header: Literal["yes", "no"]
    separator: str
    decimal: Literal[".", ","]
    encoding: str
    comments: Literal["none"]
    keep_ids: bool
    max_vertices: int
    max_unpacked: int | str


class KernelOptions(Options, total=False):
    """`Options`, and the keywords for a table with a row for each vertex.

    kernel: How rows are joined. Start with "neighbors".
    neighbors, metric: For that kernel; 10 and "euclidean" by default.
    sigma: The width of "gaussian"; by default the typical distance to a tenth neighbour.
    power: Raises the weights of the other kernels.
    missing, transpose, standardize: Drop the rows with a gap; make the columns the vertices; give each
        coordinate the mean 0 and the deviation 1. They apply in that order.
    insist: Go on even if that would take days, and keep neighbours exact.
    names, columns: A file's column of names, and its columns to use.
    """

    kernel: Literal["neighbors", "gaussian", "cosine", "correlation", "shared"] | None
    neighbors: int | None
    metric: Literal["euclidean", "cosine"] | None
    sigma: float | None
    power: float | None
    missing: Literal["drop"] | None
    transpose: bool
    standardize: bool
    insist: bool
    names: str
    columns: str

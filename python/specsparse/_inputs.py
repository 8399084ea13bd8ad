"""Carries a graph to the command, and a result back into the caller's type: files and arrays."""

import os
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._command import Carried, Content
from ._vertices import Labels, Numbers, Vertices


class Input(Carried):
    """A graph, and the keywords that are left for the command. What comes back is a SciPy array, unless a subclass knows better."""

    def __init__(self, content: Content, vertices: Vertices, options: dict[str, Any]) -> None:
        super().__init__(content)
        self.vertices, self.options = vertices, options

    def untitled(self) -> "Input":
        """Return it with no keyword for the title of its weights, which would describe a second graph too."""
        return self

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        """Return a symmetric csr_array of some of the edges, in the caller's type."""
        return self.reduced(small, vertices)

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        """The same for new edges, on some of the vertices."""
        return small


def from_path(path: "str | os.PathLike[str]", options: dict[str, Any]) -> Input:
    os.stat(path)  # for Python's own error
    return Input(Path(path).absolute(), Vertices(), options)


def numbers(values: Any, what: str) -> NDArray[Any]:
    """Return an array that holds no Python objects. A masked value is missing."""
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(values.astype(float), np.nan)
    array = np.asarray(values)
    try:
        return array.astype(float) if array.dtype.hasobject else array
    except (TypeError, ValueError) as e:
        raise ValueError(f"{what} must hold numbers: {e}") from None


def packed(matrix: Any, vertices: Vertices) -> Content:
    """Return a dense or sparse matrix as NumPy or SciPy would save it."""
    if matrix.ndim != 2 and sparse.issparse(matrix):
        raise ValueError(f"a sparse graph has two dimensions, and this has {matrix.ndim}")
    notes = vertices.notes()
    if not sparse.issparse(matrix):
        return {"A": matrix, **notes} if notes else matrix
    if matrix.format in ("bsr", "dia"):  # their zeros only fill blocks and diagonals
        matrix = matrix.tocsr(copy=True)
        matrix.eliminate_zeros()
    if matrix.format == "coo":
        parts = {"row": matrix.row, "col": matrix.col, "data": matrix.data}
    else:
        matrix = matrix if matrix.format == "csc" else matrix.tocsr()
        parts = {"indptr": matrix.indptr, "indices": matrix.indices[: matrix.nnz], "data": matrix.data[: matrix.nnz]}
    return {"format": matrix.format.encode(), "shape": matrix.shape, **parts, **notes}


class Matrix(Input):
    """A SciPy or NumPy matrix. With a kernel it is a table, whose graph is always sparse."""

    def __init__(self, matrix: Any, options: dict[str, Any], vertices: Vertices | None = None) -> None:
        self.original, vertices = matrix, vertices or Numbers()
        super().__init__(packed(matrix if sparse.issparse(matrix) else numbers(matrix, "the graph"), vertices), vertices, options)

    def is_block(self) -> bool:
        """Report whether its rows and its columns are different vertices."""
        return bool(self.options.get("bipartite")) and not self.options.get("kernel") and not self.options.get("laplacian")

    @staticmethod
    def of_block(block: Any) -> "Matrix":
        """Return the whole graph of such a matrix, with the names that the command gives its vertices."""
        rows, columns = block.shape
        names = [*map(str, range(rows)), *(f"b{i}" for i in range(columns))]
        whole = sparse.bmat([[None, sparse.coo_array(block)], [sparse.coo_array((columns, rows)), None]])
        return Matrix(whole, {}, Labels(names, names))

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        if sparse.issparse(self.original):
            return type(self.original)(small)
        if self.options.get("kernel"):
            return small
        return np.asmatrix(small.toarray()) if isinstance(self.original, np.matrix) else small.toarray()

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        if self.is_block():
            rows = self.original.shape[0]
            small = small[:rows, rows:]
        return self.reduced(small, vertices)


class EdgeArray(Input):
    """A NumPy array with an edge in each row, or in each column."""

    def __init__(self, array: NDArray[Any], options: dict[str, Any]) -> None:
        self.by_column, self.text = array.shape[1] not in (2, 3), array.dtype.kind in "SU"
        edges = numbers(array.T if self.by_column else array, "an array of edges, unlike a pandas table,")
        super().__init__({"edges": edges}, Vertices() if self.text else Numbers(), options)

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        u, v, weights = upper_edges(small)
        ends = np.array(vertices, dtype=str if self.text else np.int64)
        if not self.text and len(ends) and ends.max() > 2**53:
            ends = ends.astype(object)  # beside the weights, float64 would round them
        edges = np.column_stack([ends[u], ends[v], weights])
        return edges.T if self.by_column else edges


def upper_edges(small: Any) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
    """Return the ends and the weight of each edge of a symmetric matrix, in order. A length may be zero."""
    entries = small.tocoo()
    upper = entries.row < entries.col
    return entries.row[upper].astype(np.int64), entries.col[upper].astype(np.int64), entries.data[upper]


def weight_title(options: dict[str, Any]) -> Hashable:
    """Take out the keyword for a graph with attributes."""
    title: Hashable = options.pop("weight", "weight")
    return None if title == "none" else title

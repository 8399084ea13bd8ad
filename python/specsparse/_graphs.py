"""Tells the kinds of graph apart, without importing a library that the caller has not."""

import os
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ._edge_lists import Igraph, Networkx, Table
from ._inputs import EdgeArray, Input, Matrix, from_path
from ._vertices import Labels, Vertices


def is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def carried(graph: Any, given: Any, like: Vertices | None = None) -> Input:
    """Return a graph for the command, with what is left of the keywords. Like is a graph that it is compared with."""
    options = dict(given)
    if own := sorted({"help", "html", "json", "quiet", "output"} & set(options)):  # the package sets these flags itself
        raise TypeError(f"unknown argument {own[0]}=…")
    if is_a(graph, "networkx", "Graph"):
        return Networkx(graph, options, like)
    if is_a(graph, "igraph", "Graph"):
        return Igraph(graph, options, like)
    if is_a(graph, "pandas", "DataFrame") and not options.get("kernel") and ("source" in options or not _is_matrix(graph)):
        return Table(graph, options, like)
    if options.get("weight", "") is None:
        options["weight"] = "none"
    if isinstance(graph, (str, os.PathLike)):
        return from_path(graph, options)
    if is_a(graph, "pandas", "DataFrame"):
        return _Points(graph, options) if options.get("kernel") else _LabelledMatrix(graph, options, like)
    if not isinstance(graph, np.ndarray) and not sparse.issparse(graph):
        raise TypeError(
            "a graph is a SciPy sparse array or matrix, a NumPy array, a networkx or igraph graph, a pandas DataFrame or a path, "
            f"not {type(graph).__name__}"
        )
    if isinstance(graph, np.ndarray) and _lists_edges(graph, options):
        return EdgeArray(graph, options)
    if isinstance(like, Labels) and graph.shape == (len(like.labels),) * 2:  # its rows are those vertices
        return Matrix(graph, options, like)
    return Matrix(graph, options)


def _lists_edges(array: Any, options: dict[str, Any]) -> bool:
    if array.ndim != 2 or options.get("kernel") or options.get("bipartite") or not {2, 3} & set(array.shape):
        return False
    return bool(array.dtype.kind in "SU" or "source" in options or array.shape[0] != array.shape[1])


def _is_matrix(frame: Any) -> bool:
    return len(frame.index) == len(frame.columns) and set(frame.index) == set(frame.columns)


def _values(frame: Any) -> Any:
    try:
        return frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        others = list(frame.select_dtypes(exclude=["number", "bool"]).columns)
        raise ValueError(f"the columns {others!r} do not hold numbers: drop them, or make them the index") from None


class _LabelledMatrix(Matrix):
    """A pandas table whose index and columns have the same vertices."""

    def __init__(self, frame: Any, options: dict[str, Any], like: Vertices | None) -> None:
        if not frame.index.is_unique or options.get("bipartite"):
            raise ValueError("a pandas matrix needs a distinct label for each vertex: pass its to_numpy() instead")
        self.frame = frame
        super().__init__(_values(frame.reindex(columns=frame.index)), options, Labels(frame.index, like=like))

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        index = self.frame.index.take([self.frame.index.get_loc(v) for v in vertices])
        return type(self.frame)(small.toarray(), index=index, columns=index)

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        return self.reduced(small, vertices).reindex(columns=self.frame.columns)


class _Points(Input):
    """A pandas table with a row for each vertex. The command numbers them."""

    def __init__(self, frame: Any, options: dict[str, Any]) -> None:
        labels = frame.columns if options.get("transpose") else frame.index
        super().__init__(_values(frame), Labels(labels, [str(i) for i in range(len(labels))]), options)

"""The functions that answer with numbers for vertices, or for pairs of them."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._command import Call, Content
from ._graphs import carried, is_a
from ._inputs import Input, numbers, upper_edges
from ._options import KernelOptions, Options
from ._results import Embedding, MinCut, Partition, Resistances, Result, Solution
from ._vertices import quoted

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


def _ask(kind: type[R], command: str, graph: Input, flags: dict[str, Any], files: dict[str, Content] | None = None) -> tuple[R, NDArray[Any]]:
    """Return a result, and its numbers with a row for each vertex."""
    options = {**graph.options, **flags, "output": "result.npy"}
    call = Call(command, {"graph": graph}, options, files or {})
    with call.run() as (summary, folder):
        values = np.load(folder / "result.npy")
    result = kind(call, summary)
    result.vertices = graph.vertices.listed(result._names, len(values))
    return result, values.reshape(len(values), -1)


def embed(
    graph: Any, k: int = 2, *, regularize: bool = False, unnormalized: bool = False, eps: float | None = None,
    **options: Unpack[KernelOptions],
) -> Embedding:
    """Return k coordinates for each vertex: the solutions of L·x = λ·D·x with the lowest nonzero λ, and xᵀDx = 1.

    Args:
        regularize: Add the mean degree to every degree. That spreads the coordinates of a social network.
        unnormalized: Return the unit eigenvectors of L itself.
        eps: Work on a sparsifier with this certified error.
    """
    result, values = _ask(Embedding, "embed", carried(graph, options), dict(k=k, regularize=regularize, unnormalized=unnormalized, eps=eps))
    result.coordinates, result.eigenvalues = values, np.array(result.summary["eigenvalues"], dtype=float)
    return result


def partition(
    graph: Any, k: int = 2, *, objective: Literal["auto", "conductance"] | None = None, eps: float | None = None,
    **options: Unpack[KernelOptions],
) -> Partition:
    """Split the vertices into k parts, none empty, by spectral clustering.

    Args:
        objective: By default a lopsided split is tried again with regularisation. "conductance" keeps to the plain rule.
        eps: Work on a sparsifier with this certified error. Conductances and the modularity are still the input's.
    """
    result, values = _ask(Partition, "partition", carried(graph, options), dict(k=k, objective=objective, eps=eps))
    result.labels = values[:, 0].astype(np.int64)
    return result


def mincut(graph: Any, between: tuple[Any, Any] | None = None, *, eps: float | None = None, **options: Unpack[KernelOptions]) -> MinCut:
    """Return an exact minimum cut. Weights are capacities, and an infinite one is never cut.

    Args:
        between: Two vertices to part, of which the first gets side 0. Otherwise side 1 is the smaller.
        eps: Cut a sparsifier. The minimum is then from `cut_lower_bound` to `cut_weight`.
    """
    source = carried(graph, options)
    ends = None if between is None else _pair(source, between, "between")
    result, values = _ask(MinCut, "mincut", source, dict(between=ends, eps=eps))
    result.labels = values[:, 0].astype(np.int64)
    return result


def _pair(graph: Input, pair: Any, what: str) -> str:
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise ValueError(f"{what} has {pair!r}, which is not two vertices")
    return ",".join(quoted(graph.vertices.name(vertex)) for vertex in pair)


def solve(graph: Any, rhs: Any = None, *, potentials: Any = None, eps: float | None = None, **options: Unpack[KernelOptions]) -> Solution:
    """Solve L·x = b: find the potentials x that the currents b cause. Weights are conductances.

    Potentials sum to zero on each component that has no held vertex. If its currents do not, their mean is taken off, with a warning.

    Args:
        rhs: The currents. An array has a row for each vertex, and may have a column for each of several systems.
            A mapping or a pandas object gives them by vertex, and 0 to the others.
        potentials: Vertices to hold, as such a mapping. Without currents, every other vertex gets the weighted
            mean of its neighbours.
        eps: Solve in a sparsifier, which adds at most the `energy_error`.
    """
    source, files, several = carried(graph, options), dict[str, Content](), False
    for flag, given in {"rhs": rhs, "potentials": potentials}.items():
        if given is not None:
            files[flag], dimensions = _by_vertex(source, given, flag)
            several = several or dimensions > 1
    if not files:
        raise ValueError("give the currents as rhs, or the vertices to hold as potentials")
    named = "yes" if isinstance(files.get("rhs"), str) else None
    result, values = _ask(Solution, "solve", source, dict(eps=eps, rhs_names=named), files)
    result.potentials = values if several else values[:, 0]
    return result


def _by_vertex(graph: Input, given: Any, what: str) -> tuple[Content, int]:
    """Return currents or potentials, and the dimensions of their array."""
    if isinstance(given, Mapping):
        vertices, values = list(given), numbers(list(given.values()), what)
    elif is_a(given, "pandas", "Series") or is_a(given, "pandas", "DataFrame"):
        vertices, values = list(given.index), numbers(given.to_numpy(), what)
    elif what == "rhs":
        values = numbers(given.toarray() if sparse.issparse(given) else given, what)
        return values, values.ndim
    else:
        raise TypeError(f"{what} maps the vertices to hold to their potentials, and cannot be {type(given).__name__}")
    if not vertices or values.ndim > 2:
        raise ValueError(f"{what} needs a vertex or more, each with a number or a list of numbers")
    rows = values.astype(float).reshape(len(vertices), -1).tolist()
    lines = [[quoted(graph.vertices.name(v)), *(f"{x:.17e}" for x in row)] for v, row in zip(vertices, rows)]
    return "".join(",".join(line) + "\n" for line in lines), values.ndim


def resistances(graph: Any, pairs: Iterable[tuple[Any, Any]] | None = None, *, projections: int | None = None, **options: Unpack[Options]) -> Resistances:
    """Return the effective resistance of each pair of vertices, or else of each edge. Weights are conductances.

    They are exact up to 1,000 vertices, and for pairs with few ends. Otherwise they are estimates, whose
    error falls with the root of the `projections`, 64 by default. Between components it is infinite.
    """
    source = carried(graph, options)
    flags = {**source.options, "kind": "resistance", "projections": projections}
    if pairs is None:
        call = Call("scores", {"graph": source}, {**flags, "output": "result.npz"})
        with call.run() as (summary, folder):
            u, v, values = upper_edges(sparse.load_npz(folder / "result.npz"))
        result = Resistances(call, summary)
        result.vertices = vertices = source.vertices.listed(result._names, summary["vertices"])
        result.pairs, result.values = [(vertices[a], vertices[b]) for a, b in zip(u.tolist(), v.tolist())], values
        return result
    listed = list(pairs)
    text = "".join(_pair(source, pair, "pairs") + "\n" for pair in listed)
    call = Call("scores", {"graph": source}, {**flags, "output": "result.csv"}, {"pairs": text})
    with call.run() as (summary, folder), (folder / "result.csv").open(encoding="utf-8", newline="") as file:
        values = np.array([float(row[-1]) for row in list(csv.reader(file))[1:]])
    result = Resistances(call, summary)
    result.pairs, result.values = [(a, b) for a, b in listed], values
    return result

"""The functions that return a graph, and the one that checks it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from scipy import sparse

from ._command import Call, Content
from ._graphs import carried, is_a
from ._inputs import Input, Matrix
from ._options import Effort, KernelOptions, Options
from ._results import GraphResult, Verification
from ._vertices import Labels, quoted

if TYPE_CHECKING:
    from typing_extensions import Unpack

Output = str | os.PathLike[str] | None


def _shrink(command: str, graph: Input, output: Output, flags: dict[str, Any], files: dict[str, Content] | None = None) -> GraphResult:
    options = {**graph.options, **flags}
    if output is None:
        options.update(output="result", to="npz")
    elif isinstance(graph.content, Path):
        options.update(output=Path(output).absolute())
    else:
        raise ValueError("output is for a graph that was given as a path: any other comes back in its own type")
    call = Call(command, {"graph": graph}, options, files or {})
    with call.run() as (summary, folder):
        small = None if output else sparse.csr_array(sparse.load_npz(folder / "result"))
    result = GraphResult(call, summary)
    result.vertices = graph.vertices.listed(result._names, summary.get("terminals", summary["vertices"]))
    if output:
        result.graph = output
    elif command == "reduce":
        result.graph = graph.reduced(small, result.vertices)
    else:
        result.graph = graph.subgraph(small, result.vertices, lengths=command == "spanner")
    return result


def sparsify(
    graph: Any, eps: float | None = None, *,
    edges: int | None = None, keep: float | None = None, extra: float | None = None, condition: float | None = None,
    method: Literal["robust", "spanner", "resistance", "tree"] | None = None, favor: Literal["edges", "clusters"] | None = None,
    effort: Effort | None = None, keep_weights: bool = False, check: Literal["certify", "none"] | None = None,
    output: Output = None, **options: Unpack[KernelOptions],
) -> GraphResult:
    """Return a reweighted subgraph H with a certified ε: (1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G.

    Every cut and Laplacian eigenvalue is then within 1 ± ε of the input's. Weights are strengths, never
    distances. Give at most one of eps, edges, keep, extra and condition.

    Args:
        graph: The graph or, with kernel=, a table with a row for each vertex.
        eps: Keep as few edges as can be found for this error, between 0 and 1; 0.5 by default.
        edges, keep: Keep at most so many edges, or this fraction of them.
        extra: Keep a spanning forest, and so many more edges for each vertex.
        condition: Keep as few edges as can be found for this condition number.
        method: By default "robust", or "tree" where that suits the graph and the size.
        favor: "clusters" keeps communities findable, with the same certificate.
        effort: More time for fewer edges. The check is as strict at each.
        keep_weights: Return a plain subgraph, with the input's weights.
        check: "none" claims no ε.
        output: The file to write, if the graph is a path. Without it, that gives a SciPy array.
        **options: See `Options` and `KernelOptions`.
    """
    flags = dict(eps=eps, edges=edges, keep=keep, extra=extra, condition=condition, method=method, favor=favor, effort=effort, keep_weights=keep_weights, check=check)
    return _shrink("spectral", carried(graph, options), output, flags)


def cut(
    graph: Any, eps: float | None = None, *, edges: int | None = None, keep: float | None = None,
    method: Literal["auto", "refine", "ni", "msf", "packing", "strength", "uniform"] | None = None, effort: Effort | None = None,
    check: Literal["certify", "search", "none"] | None = None, output: Output = None, **options: Unpack[Options],
) -> GraphResult:
    """Return a reweighted subgraph in which every cut is within 1 ± ε of the input's.

    The arguments are those of `sparsify`. With check="search" a large graph keeps fewer edges, with evidence
    but no proof: `epsilon` is then None, and `cut_error_found` is a lower bound.
    """
    return _shrink("cut", carried(graph, options), output, dict(eps=eps, edges=edges, keep=keep, method=method, effort=effort, check=check))


def spanner(
    graph: Any, stretch: float, *, method: Literal["baswana-sen", "greedy", "random-greedy"] | None = None,
    output: Output = None, **options: Unpack[Options],
) -> GraphResult:
    """Return a subgraph in which no distance has grown by more than the factor `stretch`. Weights are lengths.

    The default method takes linear time, and rounds the stretch down to an odd number. "greedy" is slower, and
    keeps fewer edges. "random-greedy" bounds hop counts only.
    """
    return _shrink("spanner", carried(graph, options), output, dict(stretch=stretch, method=method))


def reduce(
    graph: Any, terminals: Iterable[Any], eps: float | None = None, *, effort: Effort | None = None,
    output: Output = None, **options: Unpack[Options],
) -> GraphResult:
    """Return the Kron reduction: a graph on the terminals, in their order, with the same resistances among them.

    It usually joins every two of them. With eps it is sparse, and certified against the exact one.
    """
    if isinstance(terminals, (str, os.PathLike)):
        raise TypeError("terminals is a list of vertices")
    source = carried(graph, options)
    listed = "".join(quoted(source.vertices.name(v)) + "\n" for v in terminals)
    return _shrink("reduce", source, output, dict(eps=eps, effort=effort), {"terminals": listed})


def verify(
    graph: Any, other: Any, eps: float | None = None, *, cuts: bool = False, stretch: float | None = None,
    **options: Unpack[KernelOptions],
) -> Verification:
    """Certify how far `other` is from `graph`, whatever made it. The result is true if the bounds given hold.

    The two may differ in type, and `other` may be a result of this package. Vertices are matched by label;
    the rows of a matrix stand for those of `graph`, in order.

    Args:
        eps: The spectral error to check. Without any bound, it is only measured.
        cuts: Also look for the worst cut, and hold cuts rather than the spectrum to eps.
        stretch: Check that no distance shrinks, or grows by more than this factor.
        **options: They describe `graph`, but merge, negative, laplacian and the names of columns hold for both.
    """
    first = carried(graph, options).untitled()
    second = _compared(other, first, dict(options))
    flags = {**first.options, "eps": eps, "cuts": cuts, "stretch": stretch}
    call = Call("verify", {"graph": first, "other": second}, flags)
    with call.run() as (summary, _):
        result = Verification(call, summary)
    result.worst_vertices = [first.vertices.vertex(name) for name in summary["worst_vertices"]]
    result.cut_vertices = summary["cut_vertices"] and [first.vertices.vertex(name) for name in summary["cut_vertices"]]
    return result


def _compared(other: Any, first: Input, given: dict[str, Any]) -> Input:
    """Return the second graph of a comparison. It is usually a result, which has weights even if the first has none."""
    if isinstance(other, GraphResult):
        names, other = other._names, other.graph
        if names and sparse.issparse(other) and other.shape == (len(names),) * 2:
            return Matrix(other, {}, Labels(names, names))
    if isinstance(first, Matrix) and first.is_block() and getattr(other, "shape", None) == first.original.shape:
        return Matrix.of_block(other)
    options = {k: given[k] for k in ("source", "target", "weight") if given.get(k) is not None and _has(other, given[k])}
    return carried(other, options, like=first.vertices).untitled()


def _has(graph: Any, title: Any) -> bool:
    if is_a(graph, "networkx", "Graph"):
        return any(title in data for *_, data in graph.edges(data=True))
    if is_a(graph, "igraph", "Graph"):
        return title in graph.es.attributes()
    return is_a(graph, "pandas", "DataFrame") and title in graph.columns

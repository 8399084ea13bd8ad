"""Inputs whose edges are objects of their own, with attributes: networkx, igraph and pandas.

Only ends and weights go to the command. Each edge that comes back is the caller's, with a new weight.
"""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._command import Call, Carried, InputWarning, warn
from ._inputs import Input, upper_edges, weight_title
from ._vertices import Labels, Vertices

_RESERVED = ("src", "dst", "num_nodes", "directed", "specsparse", "none", "format", "shape", "file", "allow_pickle")  # in a .npz
_SET_ASIDE = "weight_input"  # for weights that were ignored, as in the command's files


class EdgeList(Input):
    """The ends are places in the vertices. Title is that of the weights, which are None if there are none."""

    def __init__(self, vertices: Labels, ends: Any, weights: Any, title: Hashable, directed: bool, options: dict[str, Any]) -> None:
        for keyword in ("laplacian", "bipartite", "kernel"):
            if options.get(keyword):
                raise ValueError(f"{keyword}={options[keyword]!r} is for matrices and files, and this graph is a list of edges")
        self.labels, self.ends, self.weights = vertices, np.asarray(ends, dtype=np.int64).reshape(-1, 2), weights
        self.title = "weight" if weights is None else title
        src, dst = (self.ends if directed else np.sort(self.ends, axis=1)).T  # parallel edges then add
        self.arrays = {"src": src, "dst": dst, "num_nodes": len(vertices.labels), "directed": int(directed), **vertices.notes()}
        if weights is not None:  # under its own name, the command warns of a length
            if isinstance(title, str) and re.fullmatch(r"[A-Za-z]\w*", title) and title not in _RESERVED:
                options["weight"] = title
            self.arrays[options.get("weight", "weight")] = weights
        super().__init__(self.arrays, vertices, options)

    def untitled(self) -> Input:
        if "weight" in self.options:
            self.arrays["weight"] = self.arrays.pop(self.options.pop("weight"))
        return self

    def reword(self, message: str) -> str:
        def ends(found: re.Match[str]) -> str:
            return f"at the edge {tuple(self.labels.labels[v] for v in self.ends[int(found[1])])!r}"

        return re.sub(r"^at edge \[(\d+)\]", ends, super().reword(message))

    def kept(self, small: Any, lengths: bool) -> tuple[NDArray[np.intp], NDArray[np.float64] | None]:
        """Return the entries that stand for a result's edges, in order, and their weights unless those are as they were.

        As in the command's files, a pair's entry is its heaviest, or of lengths its shortest.
        """
        u, v, weights = upper_edges(small)
        n, ends = small.shape[0], np.sort(self.ends, axis=1)
        pairs, wanted = ends[:, 0] * n + ends[:, 1], u * n + v
        places = np.searchsorted(wanted, pairs)
        entries = np.flatnonzero(np.append(wanted, -1)[places] == pairs)
        if self.weights is not None:
            given = self.weights[entries]
            size = np.where((given < 0) & (self.options.get("negative") == "drop"), np.nan, np.abs(given))  # NaN sorts last
            entries = entries[np.argsort(size if lengths or self.options.get("merge") == "min" else -size, kind="stable")]
        entries = np.sort(entries[np.unique(places[entries], return_index=True)[1]])
        weights = weights[places[entries]]
        same = np.all(weights == (1 if self.weights is None else self.weights[entries]))
        return entries, None if lengths and same else weights

    def with_weights(self, attributes: Any, weights: Any) -> None:
        """Put new weights into a mapping of attributes."""
        if self.weights is None and "weight" in attributes:
            attributes[_SET_ASIDE] = attributes["weight"]
        attributes[self.title] = weights


def _attribute(values: Sequence[Any], title: Hashable, edges: Any) -> NDArray[np.float64] | None:
    """Return the weights in an attribute. By the habit of both libraries, an edge without it weighs 1."""
    bare = sum(value is None for value in values)
    if bare == len(values):
        if values and title != "weight":
            raise ValueError(f"no edge has the attribute {title!r}: name another with weight=…, or pass weight=None")
        return None
    if bare:
        warn(f"gave weight 1 to {bare} of {len(values)} edges, which lack the attribute {title!r}", InputWarning)
    weights: list[float] = []
    for edge, value in zip(edges, values):
        try:
            weights.append(1 if value is None else float(value))
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"the edge {edge!r} has the {title} {value!r}, which is no number") from None
    return np.array(weights, dtype=float)


class Networkx(EdgeList):
    def __init__(self, graph: Any, options: dict[str, Any], like: Vertices | None) -> None:
        self.graph, vertices, title = graph, Labels(graph, like=like), weight_title(options)
        index, ends, values = vertices.index, list[int](), []
        for u, v, data in graph.edges(data=True):  # no tuple is kept, as millions would keep the garbage collector busy
            ends += index[u], index[v]
            values.append(data.get(title))
        weights = None if title is None else _attribute(values, title, graph.edges())
        super().__init__(vertices, ends, weights, title, graph.is_directed(), options)

    def _empty(self, vertices: Sequence[Any]) -> Any:
        graph = self.graph.__class__()
        graph.graph.update(self.graph.graph)
        graph.add_nodes_from((v, self.graph.nodes[v]) for v in vertices)
        return graph

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        graph, (entries, weights) = self._empty(vertices), self.kept(small, lengths)
        keys = [key for *_, key in self.graph.edges(keys=True)] if graph.is_multigraph() else None
        for i, (entry, ends) in enumerate(zip(entries.tolist(), self.ends[entries].tolist())):
            edge = (vertices[ends[0]], vertices[ends[1]], *([] if keys is None else [keys[entry]]))
            data = dict(self.graph.get_edge_data(*edge))
            if weights is not None:
                self.with_weights(data, float(weights[i]))
            graph.add_edges_from([(*edge, data)])
        return graph

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        graph = self._empty(vertices)
        graph.add_edges_from((vertices[u], vertices[v], {self.title: float(w)}) for u, v, w in zip(*upper_edges(small)))
        return graph


class _IgraphVertices(Labels):
    """As in igraph, an integer is an index, and a text a name."""

    def name(self, vertex: Any) -> str:
        if isinstance(vertex, (int, np.integer)) and 0 <= vertex < len(self.names):
            return self.names[int(vertex)]
        return super().name(vertex)


class Igraph(EdgeList):
    def __init__(self, graph: Any, options: dict[str, Any], like: Vertices | None) -> None:
        self.graph, title, ends = graph, weight_title(options), graph.get_edgelist()
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        named = all(isinstance(name, str) for name in names) and len(set(names)) == graph.vcount()
        values = graph.es[title] if title in graph.es.attributes() else [None] * len(ends)
        weights = None if title is None else _attribute(values, title, ends)
        super().__init__(_IgraphVertices(names if named else range(graph.vcount()), like=like), ends, weights, title, graph.is_directed(), options)

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        entries, weights = self.kept(small, lengths)
        chosen = self.graph.es.select(entries.tolist())
        columns = {title: chosen[title] for title in self.graph.es.attributes()}
        if weights is not None:
            self.with_weights(columns, weights.tolist())
        return self._graph(vertices, self.ends[entries], columns)

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        u, v, weights = upper_edges(small)
        return self._graph(vertices, np.column_stack([u, v]), {self.title: weights.tolist()})

    def _graph(self, vertices: Sequence[Any], ends: NDArray[np.int64], columns: dict[Any, list[Any]]) -> Any:
        old, chosen = self.graph, self.graph.vs.select([self.labels.index[v] for v in vertices])
        return type(old)(
            n=len(vertices), edges=ends.tolist(), directed=old.is_directed(), edge_attrs=columns,
            graph_attrs={title: old[title] for title in old.attributes()},
            vertex_attrs={title: chosen[title] for title in old.vs.attributes()},
        )


class Table(EdgeList):
    """A pandas table with a row for each edge. As in a CSV file, its rows have a direction."""

    def __init__(self, frame: Any, options: dict[str, Any], like: Vertices | None) -> None:
        import pandas

        self.frame = frame
        asked = not {"source", "target", "weight"} <= set(options)
        self.source, self.target, title = _columns(frame, options)
        ends = [frame[self.source], frame[self.target]]
        plain = ends[0].dtype == ends[1].dtype and isinstance(ends[0].dtype, np.dtype) and ends[0].dtype.kind in "iuf"
        codes, labels = pandas.factorize(np.column_stack([end.to_numpy(dtype=None if plain else object) for end in ends]).ravel())
        if (codes < 0).any():
            raise ValueError(f"the row {frame.index[np.argmax(codes < 0) // 2]!r} lacks an end: correct or drop it")
        try:
            weights = None if title is None else frame[title].to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError) as e:
            raise ValueError(f"the column {title!r} must hold numbers: {e}") from None
        super().__init__(Labels(labels.tolist(), like=like), codes, weights, title, True, options)
        self.arrays["directed"] = 0  # nothing declares it so
        if asked:  # the command has had its say on the titles
            self.untitled()

    def subgraph(self, small: Any, vertices: Sequence[Any], lengths: bool) -> Any:
        entries, weights = self.kept(small, lengths)
        frame = self.frame.iloc[entries].copy()
        if weights is not None:
            self.with_weights(frame, weights)
        return frame

    def reduced(self, small: Any, vertices: Sequence[Any]) -> Any:
        u, v, weights = upper_edges(small)
        return type(self.frame)({self.source: [vertices[i] for i in u], self.target: [vertices[i] for i in v], self.title: weights})


def _columns(frame: Any, options: dict[str, Any]) -> list[Hashable]:
    """Take out the keywords for the ends and the weight. The command finds the others, as in a CSV file."""
    titles, rows = list(frame.columns), 100  # as many as it looks at
    if not frame.columns.is_unique or len(titles) < 2:
        raise ValueError(f"a table of edges needs two or more columns with distinct titles, and this has {titles!r}")
    chosen: dict[str, Any] = {k: options.pop(k) for k in ("source", "target", "weight") if k in options}
    if chosen.get("weight") == "none" and "none" not in titles:
        chosen["weight"] = None
    for keyword, title in chosen.items():
        if title not in titles and (keyword, title) != ("weight", None):
            raise ValueError(f"{keyword}={title!r} is none of the table's columns, {titles!r}")
    if len(chosen) < 3:
        head = frame.head(rows).copy()
        for title in head.select_dtypes("number"):  # faults in the values are for the call proper to report
            head[title] = np.nan_to_num(np.abs(head[title].to_numpy(dtype=float, na_value=1)), nan=1, posinf=1)
        titled = all(isinstance(title, str) and not title.isdecimal() for title in titles)
        places = {k: "none" if title is None else titles.index(title) + 1 for k, title in chosen.items()}
        text = head.to_csv(index=False, header=titled, quoting=2, float_format="%.17g")  # texts in quotes
        flags: dict[str, Any] = {"format": "csv", "separator": ",", "header": "yes" if titled else "no", "comments": "none", "merge": "max", **places}
        call = Call("info", {"graph": Carried(text)}, flags)
        with call.run() as (summary, _):
            call.pass_on_warnings(summary)
        for keyword in {"source", "target", "weight"} - set(chosen):
            found = summary["read_as"][keyword]
            chosen[keyword] = found and titles[int(found) - 1 if found.isdecimal() else [t.strip() for t in titles].index(found.strip())]
    return [chosen["source"], chosen["target"], chosen["weight"]]

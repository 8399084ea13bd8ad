"""The same type comes back."""

import json
import subprocess
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exact import error, laplacian
from scipy import sparse

import specsparse as sp
from _specsparse_command import PATH

QUICK = {"effort": "fast"}


def check(dense, small, result):
    assert np.count_nonzero(small) == 2 * result.edges_out < np.count_nonzero(dense) / 2
    assert error(dense, small) <= result.epsilon <= 0.5


@pytest.mark.parametrize("kind", [f"{f}_{k}" for f in ("csr", "csc", "coo", "lil", "dok", "bsr") for k in ("array", "matrix")])
def test_scipy(dense, kind):
    graph = getattr(sparse, kind)(dense)
    result = sp.sparsify(graph, **QUICK)
    assert type(result.graph) is type(graph)
    assert np.array_equal(graph.toarray(), dense)
    check(dense, result.graph.toarray(), result)
    assert result.vertices == range(60)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("change", [np.array, np.asfortranarray, np.matrix, np.float32, np.int8, np.bool_, np.triu, lambda a: a.astype(object), lambda a: a.astype(">f8")])
def test_numpy(dense, change):
    graph = change(dense)
    result = sp.sparsify(graph, **QUICK)
    assert type(result.graph) is type(graph)
    given = np.array(graph, dtype=float)
    check(np.maximum(given, given.T), np.asarray(result.graph), result)


def test_it_is_the_commands_result(dense, tmp_path):
    sparse.save_npz(tmp_path / "g.npz", sparse.csr_array(dense))
    printed = subprocess.run([PATH, *"spectral g.npz --eps 0.4 --seed 7 -o h.npz".split()], cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    result = sp.sparsify(dense, 0.4, seed=7)
    assert np.array_equal(result.graph, sparse.load_npz(tmp_path / "h.npz").toarray())
    assert str(result).splitlines() == printed.stderr.splitlines()[1:]


def test_laplacian(dense):
    result = sp.sparsify(sparse.csr_array(laplacian(dense)), laplacian=True, **QUICK)
    small = result.graph.toarray()
    assert np.allclose(small.sum(1), 0)
    check(dense, np.diag(small.diagonal()) - small, result)
    assert sp.verify(laplacian(dense), result, 0.5, laplacian=True)


@pytest.mark.parametrize("rows", [20, 30])
@pytest.mark.filterwarnings("ignore::specsparse.ResultWarning")
def test_bipartite(dense, rows):
    block = dense[:rows, 29:59] + 1
    result = sp.sparsify(block, bipartite=True, **QUICK)
    assert result.graph.shape == block.shape
    whole = [sparse.bmat([[None, sparse.csr_array(b)], [sparse.csr_array(b.T), None]]).toarray() for b in (block, result.graph)]
    assert error(*whole) <= result.epsilon
    assert sp.verify(block, result.graph, 0.5, bipartite=True)


@pytest.mark.parametrize("transposed", [False, True])
def test_array_of_edges(dense, transposed):
    u, v = np.nonzero(np.triu(dense))
    edges = np.column_stack([10 * u + 3, 10 * v + 3, dense[u, v]])
    result = sp.sparsify(edges.T if transposed else edges, **QUICK)
    u, v, w = result.graph if transposed else result.graph.T
    small = sparse.coo_array((w, (u.astype(int) // 10, v.astype(int) // 10)), shape=dense.shape).toarray()
    check(dense, small + small.T, result)
    assert sp.verify(edges, result.graph, 0.5)


def test_networkx(dense, network, labels):
    before = [(u, v, dict(d)) for u, v, d in network.edges(data=True)]
    result = sp.sparsify(nx.freeze(network), **QUICK)
    small = result.graph
    assert type(small) is nx.Graph and list(small) == labels == result.vertices
    assert small.graph == network.graph and dict(small.nodes) == dict(network.nodes)
    assert all(d[5] is network[u][v][5] for u, v, d in small.edges(data=True))
    assert before == list(network.edges(data=True))
    check(dense, nx.to_numpy_array(small), result)
    small.nodes[1]["thing"] = 0
    assert network.nodes[1]["thing"] != 0


def test_networkx_weights_by_another_name_or_none(dense):
    graph = nx.from_numpy_array(dense)
    for *_, data in graph.edges(data=True):
        data["src"] = data["weight"] ** 2
    result = sp.sparsify(graph, weight="src", **QUICK)
    check(dense**2, nx.to_numpy_array(result.graph, weight="src"), result)
    assert all(w == dense[u, v] for u, v, w in result.graph.edges(data="weight"))
    assert sp.verify(graph, result.graph, 0.5, weight="src")
    result = sp.sparsify(graph, weight=None, **QUICK)
    check(np.sign(dense), nx.to_numpy_array(result.graph), result)
    assert all(w == dense[u, v] for u, v, w in result.graph.edges(data="weight_input"))
    assert sp.verify(graph, result.graph, 0.5, weight=None)


ARCS = [("a", "b", 1.0), ("a", "b", 2.0), ("b", "a", 2.5), ("b", "c", 4.0), ("c", "c", 9.0), ("c", "d", 0.0)]


@pytest.mark.filterwarnings("ignore::specsparse.SpecsparseWarning")
@pytest.mark.parametrize("merge", [None, "sum", "min", "mean"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_directions_and_repeats_follow_the_command(kind, merge, tmp_path):
    graph = kind()
    graph.add_weighted_edges_from(ARCS)
    for i, (*_, data) in enumerate(graph.edges(data=True)):
        data["entry"] = i
    nx.write_graphml(graph, tmp_path / "g.graphml")
    flags = ["--merge", merge] if merge else []
    summary = json.loads(subprocess.check_output([PATH, *"spectral g.graphml --keep 1 -o h.graphml --json".split(), *flags], cwd=tmp_path, stderr=subprocess.DEVNULL))
    result = sp.sparsify(graph, keep=1, merge=merge)
    assert type(result.graph) is kind and list(result.graph) == list("abcd")

    def edges(g):
        return sorted((sorted([u, v]), d["weight"], d["entry"]) for u, v, d in g.edges(data=True))

    def gist(warnings):
        return [w.split(": ")[-1].split(";")[0] for w in warnings if "attributes" not in w]

    assert edges(result.graph) == edges(nx.read_graphml(tmp_path / "h.graphml"))
    assert gist(result.warnings) == gist(summary["warnings"])


def test_asymmetric_matrix(dense):
    with pytest.warns(sp.InputWarning, match='heavier direction.*merge="sum"'):
        result = sp.sparsify(np.triu(dense) + np.tril(dense) / 2, **QUICK)
    check(dense, result.graph, result)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("named", [False, True])
def test_igraph(dense, labels, directed, named):
    u, v = np.nonzero(np.triu(dense))
    graph = igraph.Graph(60, list(zip(v, u)), directed, {"title": 1}, {"thing": labels}, {"weight": dense[u, v].tolist(), "ends": list(zip(u, v))})
    if named:
        graph.vs["name"] = [f"v{i}" for i in range(60)]
    result = sp.sparsify(graph, **QUICK)
    small = result.graph
    assert small.is_directed() == directed and small["title"] == 1 and small.vs["thing"] == labels
    assert all(tuple(sorted(e.tuple)) == e["ends"] for e in small.es)
    assert graph.es["weight"] == dense[u, v].tolist()
    weights = np.array(small.get_adjacency(attribute="weight").data)
    check(dense, np.maximum(weights, weights.T), result)
    assert sp.resistances(graph, [(0, "v1" if named else 1)]).values == sp.resistances(dense, [(0, 1)]).values


@pytest.mark.parametrize("titles, given", [
    (["source", "target", "weight"], {}), (["gene_a", "gene_b", "count"], {}), ([0, 1, 2], {}),
    (["x", "y", ("z", 1)], {"source": "x", "target": "y", "weight": ("z", 1)}), (["p", "q", "r"], {"source": "q", "target": "p", "weight": "r"}),
])
def test_pandas(dense, titles, given):
    u, v = np.nonzero(np.triu(dense))
    names = [f"n{i}" if i % 2 else (i, "t") for i in range(60)]
    frame = pd.DataFrame(dict(zip(titles, ([names[i] for i in u], [names[i] for i in v], dense[u, v]))), index=np.arange(len(u))[::-1])
    if titles[0] == "source":
        frame.insert(0, "when", pd.date_range("2020", periods=len(u), tz="UTC"))
    before = frame.copy()
    result = sp.sparsify(frame, **given, **QUICK)
    kept = result.graph
    pd.testing.assert_frame_equal(frame, before)
    others = [t for t in frame.columns if t != titles[2]]
    pd.testing.assert_frame_equal(kept[others], frame.loc[kept.index, others])
    small = np.zeros_like(dense)
    small[u[len(u) - 1 - kept.index], v[len(u) - 1 - kept.index]] = kept[titles[2]]
    check(dense, small + small.T, result)
    assert sp.verify(frame, kept, 0.5, **given)


def test_pandas_without_weights_gains_them():
    frame = pd.DataFrame(list(nx.complete_graph(40).edges), columns=["from", "to"]).astype("category")
    kept = sp.sparsify(frame, **QUICK).graph
    assert list(kept.columns) == ["from", "to", "weight"] and kept["from"].dtype == "category"
    assert sp.verify(frame, kept, 0.5)


def test_pandas_warns_of_lengths():
    with pytest.warns(sp.InputWarning, match='"distance" as a strength') as caught:
        sp.mincut(pd.DataFrame({"from": [1, 2], "to": [2, 3], "distance": [2.5, 3]}))
    assert len(caught) == 1


def test_pandas_matrix(dense):
    names = [f"v{i}" for i in range(60)]
    frame = pd.DataFrame(dense, names, names)[names[::-1]]
    result = sp.sparsify(frame, **QUICK)
    assert result.graph.columns.equals(frame.columns) and result.graph.index.equals(frame.index)
    check(dense, result.graph[names].to_numpy(), result)


@pytest.mark.filterwarnings("ignore::specsparse.ResultWarning")
def test_points():
    points = np.random.default_rng(1).random((80, 2))
    kernel = np.exp(-((points[:, None] - points) ** 2).sum(2) / 2) - np.eye(80)
    result = sp.sparsify(points, kernel="gaussian", sigma=1, **QUICK)
    check(kernel, result.graph.toarray(), result)
    assert "kernel gaussian with σ = 1" in str(result) and "npy" not in str(result)
    frame = pd.DataFrame(points, index=[f"p{i}" for i in range(80)])
    frame.iloc[3, 1] = np.nan
    with pytest.warns(sp.InputWarning):
        result = sp.sparsify(frame, kernel="gaussian", sigma=1, missing="drop", **QUICK)
        assert sp.verify(frame, result, 0.5, kernel="gaussian", sigma=1, missing="drop")
    assert result.vertices == list(frame.index.drop("p3"))


def test_paths(dense, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-").write_text("".join(f"v{u} v{v} {dense[u, v]}\n" for u, v in zip(*np.nonzero(np.triu(dense)))))
    result = sp.sparsify("-", output="small.mtx", **QUICK)
    assert result.graph == "small.mtx" and sp.verify("-", Path("small.mtx"), 0.5)
    assert "<html" in result.html() and sorted(p.name for p in Path().iterdir()) == ["-", "small.mtx"]
    result = sp.sparsify(Path("-"), **QUICK)
    assert result.vertices == [f"v{i}" for i in range(59)]
    check(dense[:59, :59], result.graph.toarray(), result)
    assert sp.verify("-", result, 0.5)
    assert sp.verify(nx.read_weighted_edgelist("-"), "small.mtx", 0.5)
    assert sp.mincut("-", ("v1", "v2")).cut_weight == pytest.approx(min(dense[1].sum(), dense[2].sum()))


def test_a_file_warns_of_what_it_loses(dense, tmp_path):
    np.save(tmp_path / "g.npy", dense)
    with pytest.warns(sp.OutputWarning, match="isolated"):
        sp.sparsify(tmp_path / "g.npy", output=tmp_path / "h.txt", **QUICK)


@pytest.mark.filterwarnings("ignore::specsparse.ResultWarning")
@pytest.mark.parametrize("n", [0, 1, 2, 3])
def test_graphs_without_edges(n):
    assert list(sp.sparsify(nx.empty_graph(n)).graph) == list(range(n))
    assert sp.sparsify(igraph.Graph(n)).graph.vcount() == n
    assert sp.sparsify(sparse.csr_array((n, n))).graph.shape == (n, n)
    assert sp.sparsify(np.zeros((n, n))).graph.shape == (n, n)

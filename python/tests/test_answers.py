"""Each function, against a dense solve or networkx."""

import math

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exact import error, laplacian, resistance
from scipy import linalg

import specsparse as sp
from specsparse.testing import assert_approximates


def test_verify(dense, network, labels):
    other = nx.Graph()
    other.add_nodes_from(labels[::-1])
    other.add_edges_from(network.edges(data=True))
    for *_, data in other.edges(labels[2], data=True):
        data["weight"] *= 1.6
    truth = error(dense, nx.to_numpy_array(other, labels))
    result = sp.verify(network, other, 0.3, cuts=True)
    assert not result and result.verdict == "fails"
    assert result.epsilon_found - 1e-9 <= truth <= result.epsilon + 1e-9 < truth + 0.01
    assert result.worst_vertices[0] == labels[2] and set(result.cut_vertices) - {labels[-1]} == {labels[2]}
    assert sp.verify(network, other, 0.7) and sp.verify(network, dense).epsilon == 0
    with pytest.raises(ValueError, match="no bound"):
        bool(sp.verify(network, other))


def test_verify_keeps_apart_vertices_that_print_alike():
    with pytest.warns(sp.InputWarning, match="lacks"):
        assert sp.verify(nx.Graph([(1, 2)]), nx.Graph([("1", 2)])).epsilon == math.inf


def test_assert_approximates(network, dense):
    assert_approximates(network, dense * 1.2, 0.25)
    with pytest.raises(AssertionError, match=r"(?s)within ε = 0.1 .*found ε ≥ 0\.(2|199)"):
        assert_approximates(network, dense * 1.2, 0.1)


def test_cut(dense):
    result = sp.cut(dense, 0.4, effort="fast")
    assert error(dense, result.graph) <= result.epsilon <= 0.4 and result.edges_out < result.edges_in
    result = sp.cut(dense, 0.4, effort="fast", check="search")
    assert result.epsilon is None and 0 < result.cut_error_found <= 0.4


def test_spanner(network):
    small = sp.spanner(network, 2, method="greedy").graph
    assert small.size() < network.size() / 3 and all(d == network[u][v] for u, v, d in small.edges(data=True))
    assert np.nanmax(nx.floyd_warshall_numpy(small)[:59, :59] / (nx.floyd_warshall_numpy(network)[:59, :59] + np.eye(59))) <= 2
    assert sp.verify(network, small, stretch=2) and not sp.verify(network, small, stretch=1)
    assert not any(d for *_, d in sp.spanner(nx.complete_graph(9), 3).graph.edges(data=True))
    assert list(sp.spanner(nx.Graph([(0, 1, {"weight": 0})]), 3).graph.edges(data="weight")) == [(0, 1, 0)]


def test_embed(dense):
    a = dense[:59, :59]
    result = sp.embed(a, 3)
    degrees = np.diag(a.sum(1))
    assert np.allclose(result.eigenvalues, linalg.eigvalsh(laplacian(a), degrees)[1:4])
    assert np.allclose(laplacian(a) @ result.coordinates, degrees @ result.coordinates * result.eigenvalues, atol=1e-5)
    assert sp.embed(a, 1).coordinates.shape == (59, 1)


def test_partition():
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 12), lambda v: (v // 12, v))
    result = sp.partition(graph, 3)
    assert sorted(sorted({clique for clique, _ in part}) for part in result.parts) == [[0], [1], [2]]
    assert result.modularity == pytest.approx(nx.community.modularity(graph, result.parts))


def test_mincut(network, labels):
    network.remove_node(labels[-1])
    result = sp.mincut(network)
    assert result.cut_weight == pytest.approx(nx.cut_size(network, result.parts[1], weight="weight"))
    assert result.cut_weight == pytest.approx(nx.stoer_wagner(network)[0])
    for a, b in zip(labels[:22], labels[1:]):
        result = sp.mincut(network, (a, b))
        assert a in result.parts[0] and b in result.parts[1]


def test_mincut_warns_of_arcs():
    with pytest.warns(sp.InputWarning, match="direction of the arcs"):
        sp.mincut(nx.DiGraph([(0, 1), (1, 2)]))
    assert sp.mincut(nx.path_graph(3).to_directed()).cut_weight == 1


def test_solve(dense, network, labels):
    b = np.random.default_rng(2).normal(size=(60, 2))
    b[-1], b[:-1] = 0, b[:-1] - b[:-1].mean(0)
    want = linalg.pinvh(laplacian(dense)) @ b
    assert np.allclose(sp.solve(dense, b).potentials, want)
    assert np.allclose(sp.solve(network, list(b[:, 0])).potentials, want[:, 0])
    assert np.allclose(sp.solve(network, dict(zip(labels[::-1], b[::-1]))).potentials, want)
    assert np.allclose(sp.solve(dense, pd.Series(b[:, 1])[::-1]).potentials, want[:, 1])
    assert sp.solve(nx.path_graph("abcde"), potentials={"a": 1, "e": 0}).potentials == pytest.approx([1, 0.75, 0.5, 0.25, 0])


def test_resistances(dense, network, labels):
    want, place = resistance(dense), {v: i for i, v in enumerate(labels)}
    pairs = list(zip(labels, labels[1:]))
    result = sp.resistances(network, iter(pairs))
    assert result.pairs == pairs and result.exact
    assert result.values == pytest.approx([*np.diag(want, 1)[:-1], math.inf])
    result = sp.resistances(network)
    assert len(result.pairs) == network.size()
    assert result.values == pytest.approx([want[place[u], place[v]] for u, v in result.pairs])
    assert len(sp.resistances(network, []).values) == 0


def test_reduce(dense, network, labels):
    chosen = list(range(24))[::-1]
    want, terminals = resistance(dense)[np.ix_(chosen, chosen)], [labels[i] for i in chosen]
    small = sp.reduce(network, terminals).graph
    assert list(small) == terminals and all(small.nodes[v] == network.nodes[v] for v in small)
    assert np.allclose(resistance(nx.to_numpy_array(small)), want)
    assert np.allclose(resistance(sp.reduce(dense, chosen).graph), want)
    small = sp.reduce(igraph.Graph.Weighted_Adjacency(dense.tolist(), "undirected"), chosen).graph
    assert np.allclose(resistance(np.array(small.get_adjacency(attribute="weight").data)), want)
    table = sp.reduce(pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"]}), ["c", "a"]).graph
    assert table.values.tolist() == [["c", "a", 0.5]]

import tempfile

import networkx as nx
import numpy as np
import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """Every test fails if it leaves a temporary file."""
    folder = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    yield folder
    assert not [p for p in folder.iterdir() if not p.name.startswith("sklearn_")]


@pytest.fixture
def dense():
    """The weights of 60 vertices, of which the last is isolated."""
    a = np.triu(np.random.default_rng(1).uniform(1, 9, (60, 60)), 1)
    a[:, -1] = 0
    return a + a.T


class Thing:
    def __str__(self):
        return "the same"


@pytest.fixture
def labels():
    odd = [1, "1", (0, "a"), frozenset([2]), 2.5, "", " x ", 'a,"b"', "two\nlines", "\0", "\ud800", "=A1", "#c", "é\\", "vertex", "source", "007", "7.0", "NA", b"b", Thing(), Thing()]
    return odd + list(range(200, 200 - 60 + len(odd), -1))


@pytest.fixture
def network(dense, labels):
    graph = nx.relabel_nodes(nx.from_numpy_array(dense), dict(enumerate(labels)))
    graph.graph["title"] = Thing()
    nx.set_node_attributes(graph, {v: Thing() for v in graph}, "thing")
    nx.set_edge_attributes(graph, {e: [e] for e in graph.edges}, 5)
    return graph

"""Errors, warnings, progress, interrupts and forks."""

import copy
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import specsparse as sp

linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or needs the memory guard")
PATH3 = nx.path_graph("abc")


def weighted(w):
    return nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": w})])


@pytest.mark.parametrize("call, message", [
    (lambda: sp.sparsify(PATH3, 2), "eps=2 is refused: it must be a number above 0 and below 1"),
    (lambda: sp.sparsify(PATH3, 0.3, edges=5), "eps=… and edges=… cannot be combined"),
    (lambda: sp.sparsify(PATH3, method="best"), 'method="best" is refused'),
    (lambda: sp.sparsify(PATH3, method="robust", keep_weights=True), 'keep_weights=True is for method="tree"'),
    (lambda: sp.sparsify(PATH3, edges=1), "at least 2"),
    (lambda: sp.sparsify(PATH3, weight="w"), "no edge has the attribute 'w'"),
    (lambda: sp.sparsify(PATH3, output="x.txt"), "path"),
    (lambda: sp.sparsify(PATH3, laplacian=True), "matrices"),
    (lambda: sp.sparsify(weighted(-1)), r"\('b', 'c'\).*negative.*negative=\"drop\""),
    (lambda: sp.sparsify(weighted(np.nan)), r"\('b', 'c'\).*NaN"),
    (lambda: sp.sparsify(weighted("heavy")), r"\('b', 'c'\) has the weight 'heavy'"),
    (lambda: sp.sparsify(np.ones((4, 5))), "bipartite=True"),
    (lambda: sp.sparsify(np.ones(4)), "dimension"),
    (lambda: sp.sparsify(np.ones((4, 4), complex)), "complex"),
    (lambda: sp.sparsify(np.random.default_rng(1).random((9, 2))), "kernel="),
    (lambda: sp.sparsify(sparse.csr_array(-np.ones((4, 4)))), "negative"),
    (lambda: sp.sparsify(np.ones((4, 4)), sigma=1), "sigma=… needs kernel="),
    (lambda: sp.sparsify(pd.DataFrame({"from": [1, None, 3], "to": [2, 3, 4]})), "row 1 lacks an end"),
    (lambda: sp.sparsify(pd.DataFrame({"from": [1], "to": [2]}), weight="w"), "none of the table's columns"),
    (lambda: sp.embed(pd.DataFrame({"x": [1, 2], "name": ["a", "b"]}), kernel="neighbors"), "'name'"),
    (lambda: sp.embed(PATH3, 0), "k=0 is refused"),
    (lambda: sp.partition(PATH3, 9), "9"),
    (lambda: sp.mincut(PATH3, ("a", "z")), "no vertex 'z'"),
    (lambda: sp.mincut(1 - np.eye(3), (0, 7)), "7"),
    (lambda: sp.resistances(PATH3, ["ab"]), "not two vertices"),
    (lambda: sp.reduce(1 - np.eye(3), [0, 0]), "terminals"),
    (lambda: sp.reduce(PATH3, []), "terminals: it lists no vertex$"),
    (lambda: sp.solve(1 - np.eye(3), {9: 1}), 'rhs: item 1: the graph has no vertex "9"$'),
    (lambda: sp.sparsify(PATH3, True), 'eps="true" is refused'),
    (lambda: sp.sparsify(PATH3, seed=-1), "seed=-1 is refused: it must be a whole"),
    (lambda: sp.solve(PATH3), "rhs"),
    (lambda: sp.solve(PATH3, [1, -1]), "rhs"),
    (lambda: sp.spanner(PATH3, 0.5), "stretch=0.5"),
])
def test_bad_input(call, message, scratch):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert not any(part in str(caught.value) for part in ("--", " -k", ".np", str(scratch), "Options", "help"))


def test_other_errors(tmp_path):
    with pytest.raises(TypeError, match="sead.*seed"):
        sp.sparsify(PATH3, sead=1)
    with pytest.raises(TypeError, match="html"):
        sp.sparsify(PATH3, html="report.html")
    with pytest.raises(TypeError, match="not list"):
        sp.sparsify([(0, 1)])
    with pytest.raises(FileNotFoundError):
        sp.sparsify(tmp_path / "none.txt")
    (tmp_path / "g.txt").write_text("a b 1\nb c --x\n")
    with pytest.raises(ValueError, match=r'g.txt: line 2: .*"--x"'):
        sp.sparsify(tmp_path / "g.txt")
    with pytest.raises(FileNotFoundError):
        sp.sparsify(tmp_path / "g.txt", output=tmp_path / "none" / "h.txt")


@linux
def test_too_little_memory():
    huge = sparse.coo_array(([1.0], ([0], [1])), shape=(2**31 - 1,) * 2)
    if 160 * huge.shape[0] < 2 * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"):
        pytest.skip("this machine may have the memory")
    with pytest.raises(MemoryError, match="not enough memory"):
        sp.sparsify(huge, max_vertices=2**31 - 1)


def test_a_warning_points_at_the_caller():
    with pytest.warns(sp.ResultWarning, match="the result is the input graph") as caught:
        result = sp.sparsify(PATH3)
    assert [w.filename for w in caught] == [__file__] and result.warnings == [str(caught[0].message)]
    with pytest.warns(sp.InputWarning, match="weight 1 to 1 of 2 edges"):
        assert sp.mincut(weighted(None)).cut_weight == 1


def test_report(dense, network):
    for result in sp.sparsify(network, effort="fast"), sp.verify(dense, 1.1 * dense), sp.partition(nx.barbell_graph(9, 0)):
        assert result._repr_html_().startswith("<iframe sandbox srcdoc=") and "<svg" in result.html() and "--eps" not in result.html()
    assert sp.embed(PATH3, 1)._repr_html_() is None
    result = sp.sparsify(dense, effort="fast")
    for other in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert str(other) == str(result) and np.array_equal(other.graph, result.graph) and other._repr_html_() is None
    dense[0, 1] = dense[1, 0] = 0
    with pytest.raises(ValueError, match="changed"):
        result.html()


SLOW = "sp.sparsify(nx.grid_2d_graph(120, 120), effort='best', progress=lambda *_: print(flush=True))"  # minutes


def test_progress(capsys):
    class Enough(Exception):
        pass

    def watch(stage, done, total):
        if 0 < done <= total and stage != "reading":
            raise Enough

    with pytest.raises(Enough):
        sp.sparsify(nx.grid_2d_graph(120, 120), effort="best", progress=watch)
    sp.sparsify(nx.complete_graph(300), progress=True)
    assert capsys.readouterr().err.endswith(" \r")


@linux
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_work_ends_with_python(how, scratch):
    code = f"import signal, networkx as nx, specsparse as sp; signal.signal(signal.SIGINT, signal.default_int_handler); {SLOW}"
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as python:
        python.stdout.readline()
        assert workers(scratch)
        python.send_signal(how)
        assert (b"KeyboardInterrupt" in python.communicate(timeout=60)[1]) == (how == signal.SIGINT)
    for _ in range(600):
        if not workers(scratch) and not list(scratch.iterdir()):
            return
        time.sleep(0.1)
    pytest.fail("the command goes on")


def workers(scratch):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if os.readlink(process / "cwd").startswith(str(scratch)):
                found.append(process)
        except OSError:
            pass
    return found


def kept(seed):
    return sp.sparsify(1 - np.eye(50), effort="fast", seed=seed)


@linux
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_fork():
    here = [kept(seed).graph for seed in range(4)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert all(np.array_equal(a, b.graph) for a, b in zip(here, pool.map(kept, range(4))))
    assert not np.array_equal(here[0], here[1])


def test_it_imports_only_what_it_requires():
    code = "import sys, specsparse; print(*{'networkx', 'igraph', 'pandas', 'sklearn', 'typing_extensions'} & set(sys.modules) - before)"
    code = "import sys, scipy.sparse; before = set(sys.modules); " + code
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""

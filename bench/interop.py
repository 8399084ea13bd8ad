#!/usr/bin/python3
"""Check that SciPy, networkx, igraph, METIS and Graphviz read what specsparse writes, and that it
reads what they write. Exits with status 1 if any check fails.

Needs Go and, on Debian, python3-scipy, python3-networkx, python3-igraph, metis and graphviz.
"""

import argparse
import csv
import importlib
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

# By name, as Debian's packages of these come without types.
igraph, networkx, numpy, scipy_io, sparse = map(
    importlib.import_module, ["igraph", "networkx", "numpy", "scipy.io", "scipy.sparse"]
)

ROOT = Path(__file__).resolve().parent.parent
SIZE = 12
AWKWARD_NAMES = ["New York", "Köln", "a&b", "<x>", "it's", "007", "7", "東京"]


@dataclass(frozen=True)
class Graph:
    """Names and weights, in a form that compares equal whatever the order."""

    vertices: frozenset[str]
    edges: dict[frozenset[str], float]


Check = tuple[str, Callable[[], object], object]


def graph_of(names: Iterable[object], edges: Iterable[tuple[object, object, float]]) -> Graph:
    weights = {frozenset((str(u), str(v))): float(w) for u, v, w in edges}
    return Graph(frozenset(map(str, names)), weights)


def from_networkx(g: Any) -> Graph:
    return graph_of(g, g.edges(data="weight", default=1))


def from_igraph(g: Any, attribute: str) -> Graph:
    # igraph 0.10 leaves "&#38;" for any ampersand in a GraphML id, whoever wrote the file.
    names = [name.replace("&#38;", "&") for name in g.vs[attribute]]
    return graph_of(names, ((names[e.source], names[e.target], e["weight"]) for e in g.es))


def from_matrix(matrix: Any, first: int = 0) -> Graph:
    m = sparse.coo_matrix(matrix)
    if (m != m.T).nnz:
        raise ValueError("the matrix is not symmetric")
    return graph_of(range(first, first + m.shape[0]), zip(m.row + first, m.col + first, m.data))


def from_laplacian(matrix: Any) -> Graph:
    m = sparse.csr_matrix(matrix)
    if abs(m.sum(axis=1)).max() > 1e-9:
        raise ValueError("the rows do not add up to zero")
    return from_matrix(sparse.diags(m.diagonal()) - m)


def sample(names: list[str], weight: Callable[[random.Random], float]) -> Any:
    """Return a connected networkx graph on all vertices but the last, which is isolated."""
    rng = random.Random(1)
    g = networkx.Graph()
    g.add_nodes_from(names)
    for v in range(1, len(names) - 1):
        for u in range(v):
            if u == v - 1 or rng.random() < 0.4:
                g.add_edge(names[u], names[v], weight=weight(rng))
    return g


def without_isolated(g: Graph) -> Graph:
    return Graph(frozenset().union(*g.edges), g.edges)


def run(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip() or done.stdout.strip())
    return done.stdout


@dataclass(frozen=True)
class Specsparse:
    """The command, and a folder for its files."""

    binary: Path
    folder: Path

    def write(self, g: Any, name: str, flag: str = "--quiet") -> str:
        """Return the path of a networkx graph as specsparse writes it."""
        source, path = self.folder / "source.graphml", self.folder / name
        networkx.write_graphml(g, source)
        run(self.binary, "convert", source, "-o", path, flag)
        return str(path)

    def read(self, name: str, save: Callable[[str], object], *flags: str) -> Graph:
        """Return what specsparse makes of the file that save writes, without its name as a hint."""
        path, result = self.folder / name, self.folder / "result.graphml"
        save(str(path))
        run(self.binary, "convert", path.rename(self.folder / "input"), "-o", result, *flags)
        return from_networkx(networkx.read_graphml(result))


def read_with_graphviz(path: str) -> Graph:
    drawing = json.loads(run("neato", "-Tjson0", path))
    names = [node["name"] for node in drawing["objects"]]
    return graph_of(names, ((names[e["tail"]], names[e["head"]], e["weight"]) for e in drawing["edges"]))


def check_with_metis(path: str) -> Graph:
    """Have graphchk approve a file and gpmetis split it, and return its graph with unit weights."""
    report = run("graphchk", path)
    if "The format of the graph is correct" not in report:
        raise ValueError(report)
    run("gpmetis", path, 2)
    lines = [line.split() for line in Path(path).read_text().splitlines() if not line.startswith("%")][1:]
    if sum(int(w) for line in lines for w in line[1::2]) >= 2**31:
        raise ValueError("the weights overflow 32 bits")
    return graph_of(range(len(lines)), ((u, int(v) - 1, 1) for u, line in enumerate(lines) for v in line[::2]))


def they_read(tool: Specsparse, named: Any, numbered: Any) -> Iterator[Check]:
    by_name, by_number = from_networkx(named), from_networkx(numbered)
    listed, unweighted = without_isolated(by_number), Graph(by_number.vertices, dict.fromkeys(by_number.edges, 1.0))
    laplacian = partial(tool.write, flag="--laplacian=out", g=named)
    yield "SciPy reads mtx", lambda: from_matrix(scipy_io.mmread(tool.write(named, "g.mtx"))), by_number
    yield "SciPy reads mtx.gz", lambda: from_matrix(scipy_io.mmread(tool.write(numbered, "g.mtx.gz"))), by_number
    yield "SciPy reads npz", lambda: from_matrix(sparse.load_npz(tool.write(named, "g.npz"))), by_number
    yield "SciPy reads a Laplacian mtx", lambda: from_laplacian(scipy_io.mmread(laplacian(name="l.mtx"))), by_number
    yield "SciPy reads a Laplacian npz", lambda: from_laplacian(sparse.load_npz(laplacian(name="l.npz"))), by_number
    yield "networkx reads GraphML", lambda: from_networkx(networkx.read_graphml(tool.write(named, "g.graphml"))), by_name
    yield "networkx reads an edge list", lambda: from_networkx(networkx.read_weighted_edgelist(tool.write(numbered, "g.txt"))), listed
    yield "igraph reads an edge list", lambda: from_igraph(igraph.Graph.Read_Ncol(tool.write(numbered, "g.txt")), "name"), listed
    yield "igraph reads GraphML", lambda: from_igraph(igraph.Graph.Read_GraphML(tool.write(named, "g.graphml")), "id"), by_name
    yield "METIS reads METIS", lambda: check_with_metis(tool.write(named, "g.metis")), unweighted
    yield "Graphviz reads DOT", lambda: read_with_graphviz(tool.write(named, "g.dot")), by_name


def we_read_matrices(tool: Specsparse, real: Any, whole: Any) -> Iterator[Check]:
    def check(what: str, name: str, save: Callable[[str], object], want: Graph, *flags: str) -> Check:
        return f"specsparse reads {what}", partial(tool.read, name, save, *flags), want

    a, small = (sparse.csr_matrix(networkx.to_numpy_array(g)) for g in (real, whole))
    for layout in ("csr", "csc", "coo", "dia", "bsr"):
        m = a.tobsr((2, 3)) if layout == "bsr" else a.asformat(layout)
        yield check(f"SciPy's {layout}", "g.npz", partial(sparse.save_npz, matrix=m, compressed=layout != "csc"), from_matrix(a))
    for code in "? i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split():
        for order, swap in (("C", "<"), ("F", ">")):
            dense = small.toarray().astype(swap + code, order=order)
            yield check(f"NumPy's {dense.dtype.str} in {order} order", "g.npy", partial(numpy.save, arr=dense), from_matrix(dense.astype(float)))
        if code != "f2":  # which SciPy lacks
            m = small.astype(code)
            yield check(f"SciPy's {m.dtype}", "g.npz", partial(sparse.save_npz, matrix=m), from_matrix(m))
    if numpy.finfo(numpy.longdouble).nmant == 63:
        yield check("SciPy's long double", "g.npz", partial(sparse.save_npz, matrix=a.astype("g")), from_matrix(a))
    laplacian = sparse.csr_matrix(numpy.diag(a.toarray().sum(axis=1)) - a.toarray())
    yield check("SciPy's Laplacian", "g.npz", partial(sparse.save_npz, matrix=laplacian), from_matrix(a), "--laplacian=in")
    yield check("SciPy's sparse mtx", "g.mtx", partial(scipy_io.mmwrite, a=a, precision=17), from_matrix(a, 1))
    yield check("SciPy's dense mtx", "g.mtx", partial(scipy_io.mmwrite, a=a.toarray(), precision=17), from_matrix(a, 1))


def we_read_graphs(tool: Specsparse, named: Any, numbered: Any) -> Iterator[Check]:
    by_name, by_number = from_networkx(named), from_networkx(numbered)
    listed, from_one = without_isolated(by_number), from_matrix(networkx.to_numpy_array(numbered), 1)
    g = igraph.Graph(SIZE, [(int(u), int(v)) for u, v in numbered.edges])
    g.es["weight"] = [w for _, _, w in numbered.edges(data="weight")]
    for_gml, for_pajek = g.copy(), g.copy()
    for_gml.vs["label"] = for_pajek.vs["id"] = for_pajek.vs["name"] = list(named)
    writers: list[tuple[str, Callable[[str], object], Graph]] = [
        ("networkx's GraphML", partial(networkx.write_graphml, named), by_name),
        ("networkx's Latin-1 GraphML", partial(networkx.write_graphml, named, encoding="iso-8859-1"), by_name),
        ("networkx's GML", partial(networkx.write_gml, named), by_name),
        ("networkx's Pajek", partial(networkx.write_pajek, named), by_name),
        ("networkx's edge list", partial(networkx.write_edgelist, numbered), listed),
        ("networkx's weighted edge list", partial(networkx.write_weighted_edgelist, numbered), listed),
        ("igraph's GraphML", g.write_graphml, from_networkx(networkx.relabel_nodes(numbered, lambda v: f"n{v}"))),
        ("igraph's GML", for_gml.write_gml, by_name),
        ("igraph's Pajek", for_pajek.write_pajek, by_name),
        ("igraph's DIMACS", partial(g.write_dimacs, source=0, target=1, capacity="weight"), from_one),
        ("igraph's NCOL", partial(g.write_ncol, names=None), listed),
    ]
    for what, save, want in writers:
        yield f"specsparse reads {what}", partial(tool.read, "g", save), want


def attributes_of(vertices: Iterable[tuple[str, Any]], edges: Iterable[tuple[str, str, Any]]) -> dict[object, object]:
    """Return the attributes of each vertex and edge, spelled so that their types show."""
    elements = [*vertices, *((frozenset((u, v)), data) for u, v, data in edges)]
    return {key: {name: repr(value) for name, value in data.items()} for key, data in elements}


def attributes_survive(tool: Specsparse) -> Iterator[Check]:
    g = networkx.complete_graph([f"v{v}" for v in range(60)])
    texts = [*AWKWARD_NAMES, "=1+1", ' a "b",\n c ', "true", "]]><!--"]
    for i, (*_, data) in enumerate([*g.nodes(data=True), *g.edges(data=True)]):
        data.update(text=texts[i % len(texts)], whole=i - 9, real=i / 8, flag=i % 3 == 0)
    networkx.set_edge_attributes(g, 2.5, "capacity")

    def by_networkx(path: Path) -> dict[object, object]:
        h = networkx.read_graphml(path)
        return attributes_of(h.nodes(data=True), h.edges(data=True))

    def by_igraph(path: Path) -> dict[object, object]:
        h = igraph.Graph.Read_GraphML(str(path))
        ids = h.vs["id"]
        return attributes_of(((v["id"], v.attributes()) for v in h.vs), ((ids[e.source], ids[e.target], e.attributes()) for e in h.es))

    def by_csv(path: Path) -> dict[object, object]:
        if path.suffix != ".csv":
            return attributes_of([], ((u, v, {k: str(x) for k, x in data.items()}) for u, v, data in g.edges(data=True)))
        with path.open(newline="", encoding="utf-8") as file:
            return attributes_of([], ((row.pop("source"), row.pop("target"), row) for row in csv.DictReader(file)))

    def changed(read: Callable[[Path], Any], source: Path, command: str, name: str) -> list[object]:
        """Return what differs in a result from the GraphML file, but for weights and missing edges."""
        run(tool.binary, *command.split(), source, "-o", tool.folder / name, "--no-formula-guard")
        want, got = read(tool.folder / "rich.graphml"), read(tool.folder / name)
        if len(got) < len(g) - 1:
            raise ValueError("the result is empty")
        return [(key, data) for key, data in got.items() if data.keys() != want[key].keys() or data | {"capacity": 0} != want[key] | {"capacity": 0}]

    source = tool.folder / "rich.graphml"
    networkx.write_graphml(g, source)
    for command in ("convert", "spectral", "cut", "spanner --stretch 3", "certificate -k 5"):
        for reader, read, name in (("networkx", by_networkx, "h.graphml"), ("igraph", by_igraph, "h.graphml"), ("Python", by_csv, "h.csv")):
            yield f"{reader} reads the attributes after {command}", partial(changed, read, source, command, name), []


def few_digits(rng: random.Random) -> float:
    """Return a weight that survives igraph's rounding, and is too fine for METIS."""
    return float(f"{rng.randint(1, 999)}e{rng.randint(-9, 0)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="the specsparse to check (default: build this checkout's)")
    args = parser.parse_args()

    numbers = [str(v) for v in range(SIZE)]
    named = sample(AWKWARD_NAMES + [f"v{v}" for v in range(len(AWKWARD_NAMES), SIZE)], few_digits)
    numbered, whole = sample(numbers, few_digits), sample(numbers, lambda rng: rng.randint(1, 99))
    with tempfile.TemporaryDirectory() as folder:
        tool = Specsparse(args.binary or Path(folder) / "specsparse", Path(folder))
        if not args.binary:
            run("go", "build", "-C", ROOT, "-o", tool.binary, "./cmd/specsparse")
        checks = [*they_read(tool, named, numbered), *we_read_matrices(tool, numbered, whole), *we_read_graphs(tool, named, numbered)]
        checks += attributes_survive(tool)
        failures = 0
        for what, action, want in checks:
            try:
                got = action()
                problem = "" if got == want else f"got {got}, want {want}"
            except Exception as error:  # each library has errors of its own
                problem = repr(error)
            if problem:
                failures += 1
                print(f"FAIL {what}: {problem}")
    print(f"{len(checks) - failures} of {len(checks)} checks passed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

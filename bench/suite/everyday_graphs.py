"""The graphs of many vertices and modest degree. Each is made once, and kept in the work folder."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import graphs, neighbours
from .harness import Harness
from .libraries import np
from .process import Failure, run

MDUAL = Path("/usr/share/doc/libmetis-dev/examples/graphs/mdual.graph")
Maker = Callable[[Harness, Path], None]


@dataclass(frozen=True)
class Graph:
    file: str
    title: str
    make: Maker  # with --quick, it makes a tiny stand-in that needs no data
    slow: bool = False  # left out of the sections that run many commands

    @property
    def name(self) -> str:
        return Path(self.file).stem

    def path(self, h: Harness) -> Path:
        path = h.scratch / f"quick-{self.file}" if h.quick else h.work / self.file
        if not path.exists():
            partial = path.with_name(f"partial-{path.name}")
            self.make(h, partial)
            partial.rename(path)
        return path


def fashion(k: int) -> Maker:
    def make(h: Harness, path: Path) -> None:
        rows = np.random.default_rng(1).random((150, 64)) if h.quick else neighbours.images()
        neighbours.write(rows, k, path)

    return make


def family(arguments: str, vertices: int) -> Maker:
    def make(h: Harness, path: Path) -> None:
        n = 100 + vertices // 25_000 if h.quick else vertices
        graphs.write_columns(path, "1,2", h.binary, "gen", *arguments.split(), "-n", n, "--quiet")

    return make


def mdual(h: Harness, path: Path) -> None:
    if h.quick:
        run(h.binary, "gen", "grid", "--rows", 8, "--cols", 8, "-o", path, "--quiet")
    elif MDUAL.exists():
        shutil.copyfile(MDUAL, path)
    else:
        raise Failure(f"{MDUAL} is missing: on Debian, install libmetis-doc")


def northwestern(h: Harness, path: Path) -> None:
    if h.quick:
        family("powerlaw --degree 30", 0)(h, path)
    elif corpus := graphs.corpus():
        shutil.move(graphs.uncompressed(h, corpus / "socfb-Northwestern25.edges.gz"), path)
    else:
        raise Failure("socfb-Northwestern25 is not shipped: set SPECSPARSE_CORPUS")


POWER_LAW, GEOMETRIC = "powerlaw --degree 44", "geometric --dim 3 --degree 60"
NORTHWESTERN = Graph("nw.txt", "socfb-Northwestern25", northwestern)
GRAPHS = [
    Graph("knn15.txt", "Fashion-MNIST, 15 neighbours", fashion(15)),
    Graph("knn100.txt", "Fashion-MNIST, 100 neighbours", fashion(100)),
    Graph("pl100k.txt", "Power law, 100,000", family(POWER_LAW, 100_000)),
    Graph("pl1m.txt", "Power law, 1,000,000", family(POWER_LAW, 1_000_000), slow=True),
    Graph("geo50k.txt", "Geometric, 50,000", family(GEOMETRIC, 50_000)),
    Graph("geo500k.txt", "Geometric, 500,000", family(GEOMETRIC, 500_000), slow=True),
    Graph("mdual.graph", "mdual", mdual, slow=True),
    NORTHWESTERN,
]
HUGE = Graph("geo5m.txt", "Geometric, degree 40", family("geometric --dim 3 --degree 40", 5_000_000), slow=True)


def chosen(h: Harness) -> list[Graph]:
    """Return the graphs that --rows names, or else all that can be had."""
    if h.rows:
        return [g for g in GRAPHS if g.name in h.rows]
    has_corpus = h.quick or graphs.corpus() or (h.work / NORTHWESTERN.file).exists()
    return [g for g in GRAPHS if has_corpus or g is not NORTHWESTERN]


def as_pairs(h: Harness, source: Path) -> Path:
    """Return a graph without weights as two columns of numbers, which is all that igraph reads."""
    with source.open() as lines:
        first = lines.readline().split()
    if source.suffix == ".txt" and len(first) == 2 and all(map(str.isdigit, first)):
        return source
    path = h.scratch / f"pairs-{source.stem}.txt"
    if not path.exists():
        graphs.write_columns(path, "1,2", h.binary, "convert", source, "--quiet")
    return path


def timed_file(h: Harness, graph: Graph) -> Path:
    """Return the file that specsparse is timed on: two columns, which every peer reads, unless it is METIS."""
    path = graph.path(h)
    return as_pairs(h, path) if path.suffix == ".txt" else path

#!/usr/bin/python3
"""Measure specsparse beside its peers, and print the results as Markdown tables.

Real graphs are read from the folder that SPECSPARSE_CORPUS names, and skipped if it is unset.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from suite import baseline, clusters, curve, cuts, embed, everyday, kappa, kernels, machine, mincut, page, python, rivals, scale, size, solver, spanner, speed, stream, survives, terminals, tree
from suite.everyday_graphs import GRAPHS
from suite.graphs import corpus
from suite.harness import Harness, build_go
from suite.process import Failure

SECTIONS: dict[str, Callable[[Harness], str]] = {
    "speed": speed.measure,
    "scale": scale.measure,
    "everyday-spectral": everyday.spectral,
    "everyday-cores": everyday.cores,
    "everyday-commands": everyday.commands,
    "everyday-huge": everyday.huge,
    "stream": stream.measure,
    "size": size.measure,
    "baseline": baseline.measure,
    "spanner": spanner.measure,
    "solver": solver.measure,
    "terminals": terminals.measure,
    "python": python.measure,
    "embed": embed.measure,
    "mincut": mincut.measure,
    "curve": curve.measure,
    "tree": tree.targets,
    "tree-scale": tree.scale,
    "tree-curve": tree.curve,
    "cuts": cuts.in_memory,
    "stream-cuts": cuts.on_streams,
    "clusters": clusters.measure,
    "kernel": kernels.measure,
    "kernel-huge": kernels.huge,
    "kappa": kappa.measure,
    "survives": survives.measure,
    "favor": survives.cost,
    "thinning": survives.thinning,
}
HUGE = ["everyday-huge", "kernel-huge"]
ONCE = {*HUGE, "size", "curve", "tree", "tree-curve", "cuts", "stream-cuts", "survives", "thinning"}  # long, or the same at every run
EVERYDAY = ["everyday-spectral", "everyday-cores", "everyday-commands"]
WITH_REAL_GRAPHS = {*EVERYDAY, "size", "baseline", "tree", "cuts", "kappa", "survives", "favor", "thinning"}
WITH_NETWORKIT = {"everyday-spectral", "survives"}
PLOTS = {"curve": curve.PLOT, "tree-curve": tree.PLOT}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    usual, rows = ",".join(name for name in SECTIONS if name not in HUGE), [graph.name for graph in GRAPHS]
    add("--only", metavar="SECTION[,...]", default=usual, help="default: %(default)s; everyday stands for those three")
    add("--rows", metavar="GRAPH[,...]", help=f"in the everyday and solver sections, only some of {', '.join(rows)}")
    add("--release", action="store_true", help=f"in the everyday sections, run {everyday.RELEASE} beside this checkout")
    add("--huge", action="store_true", help=f"add the sections {' and '.join(HUGE)}, which take several minutes each")
    add("--runs", metavar="N", type=int, help="report the median of N runs; default: 5, or 1 with --quick")
    add("--work", metavar="DIR", type=Path, help="keep the graphs and the plot here, and reuse the graphs")
    add("--binary", type=Path, help="the specsparse to measure (default: build this checkout's)")
    add("--quick", action="store_true", help="tiny graphs, only to check that everything runs")
    add("--update", action="store_true", help="rewrite the measured sections of the docs")
    args = parser.parse_args()
    args.only = [part for name in args.only.split(",") for part in (EVERYDAY if name == "everyday" else [name])]
    if args.huge:
        args.only += [name for name in HUGE if name not in args.only]
    args.rows = tuple(args.rows.split(",")) if args.rows else ()
    for name in args.rows:
        if name not in rows:
            parser.error(f"no graph {name!r}: choose from {', '.join(rows)}")
    for name in args.only:
        if name not in SECTIONS:
            parser.error(f"no section {name!r}: choose from {', '.join(SECTIONS)}")
    if args.runs is None:
        args.runs = 1 if args.quick else 5
    if args.runs < 1:
        parser.error("--runs must be at least 1")
    if args.quick and args.update:
        parser.error("--quick measures nothing worth publishing: drop it or --update")
    if args.update and corpus() is None and (partial := WITH_REAL_GRAPHS.intersection(args.only)):
        parser.error(f"--update would drop the real graphs from {', '.join(sorted(partial))}: set SPECSPARSE_CORPUS")
    if args.update and not rivals.has_networkit() and (partial := WITH_NETWORKIT.intersection(args.only)):
        parser.error(f"--update would drop NetworKit from {', '.join(sorted(partial))}: install networkit, as bench/README.md shows")
    if args.update and "clusters" in args.only and not clusters.has_pynndescent():
        parser.error("--update would drop pynndescent from clusters: install it, as bench/README.md shows")
    return args


def report(args: argparse.Namespace, scratch: Path) -> None:
    work = (args.work or scratch).resolve()
    work.mkdir(parents=True, exist_ok=True)
    if corpus() is None:
        print("SPECSPARSE_CORPUS is unset: skipping the real graphs", file=sys.stderr)
    binary = args.binary.resolve() if args.binary else build_go("cmd/specsparse", scratch)
    h = Harness(binary, work, scratch, args.runs, args.quick, args.rows, args.release or args.quick)
    for name in args.only:
        page.find(name)  # a section that has lost its place fails before any is measured
    versions = machine.versions()
    print(versions)
    for name in args.only:
        start = time.perf_counter()
        text = f"{SECTIONS[name](h)}\n\n{machine.caption(1 if name in ONCE else args.runs)}"
        print(f"\n## {name}\n\n{text}", flush=True)
        print(f"({name} took {time.perf_counter() - start:.0f} s)", file=sys.stderr)
        if args.update:  # at once, so that a later failure loses nothing
            page.replace("versions", versions)
            page.replace(name, text)
            if name in PLOTS:
                page.attach(name, work / PLOTS[name])


def main() -> None:
    args = parse_arguments()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            report(args, Path(scratch))
    except (Failure, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()

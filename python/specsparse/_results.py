"""What the functions return."""

import html
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._command import Call, Summary

# A report repeats the call, and takes a few times as long. A notebook is not kept waiting for that after a slower one.
_QUICK_SECONDS = 2
_REPORTING = ("spectral", "cut", "verify", "partition")
_READ = re.compile(r"read (?:[GH] )?as np[yz]\b(?:.*, (rows of .*))?")
_UNSTEADY = ("seconds", "warnings", "warning_kinds")


class Result:
    """Prints as the command's summary. Every key of that is an attribute, and `summary` has them all.

    Attributes:
        vertices: In the order of the rows of any array in the result.
        warnings: The texts of those that were issued.
    """

    vertices: Sequence[Any]

    def __init__(self, call: Call, summary: Summary) -> None:
        self._call: Call | None = call
        self._names: list[str] | None = summary.pop("vertex_names", None)
        self.summary = summary
        self.warnings = call.pass_on_warnings(summary)

    def _bound(self, key: str) -> float | None:
        value = self.summary.get(key)
        return (math.inf if self.summary.get("check") == "certify" else None) if value is None else float(value)

    @property
    def epsilon(self) -> float | None:
        """The certified error, which may be infinite; None if nothing was certified."""
        return self._bound("epsilon")

    @property
    def condition_number(self) -> float | None:
        """The certified λ_max/λ_min, likewise."""
        return self._bound("condition_number")

    def __getattr__(self, key: str) -> Any:
        try:
            return self.__dict__["summary"][key]
        except KeyError:
            raise AttributeError(f"{type(self).__name__} has no attribute {key!r}") from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.summary})

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_call": None}  # which holds the input

    def __repr__(self) -> str:
        lines = []
        for line in self.summary["summary"]:
            if read := _READ.match(line):  # the format is that of a scratch file
                line = read[1]
            lines.append(line)
        return "\n".join(filter(None, lines))

    def html(self) -> str:
        """Return the report as a web page, for sparsify, cut, verify and partition.

        This runs the call again, so its input must be as it was. A result that was pickled has no report.
        """
        call = self._call
        if call is None or call.command not in _REPORTING:
            raise ValueError("only a result of sparsify, cut, verify or partition has a report, and not once it has been pickled")
        options = {**call.options, "html": "report", "progress": False}
        if call.command in ("spectral", "cut"):  # the caller's own file stays as it is
            options.update(output="result", to="npz", no_formula_guard=None)
        with replace(call, options=options).run() as (summary, folder):
            if any(summary.get(key) != value for key, value in self.summary.items() if key not in _UNSTEADY):
                raise ValueError("a second run gives another result, so the input has changed or its file rounds weights")
            return (folder / "report").read_text("utf-8")

    def _repr_html_(self) -> str | None:
        if self.summary["seconds"] > _QUICK_SECONDS:
            return None
        try:
            page = self.html()
        except (ValueError, OSError):
            return None  # the notebook shows the summary instead
        return f'<iframe sandbox srcdoc="{html.escape(page)}" style="width: 100%; height: 40em; border: 0; resize: vertical"></iframe>'


class GraphResult(Result):
    """A small graph, as `graph`, in the type of the input."""

    graph: Any


class Verification(Result):
    """How close two graphs are.

    Attributes:
        verdict: "holds", "fails" or "undecided"; None if no bound was given.
        epsilon_found: What the error is at least.
        worst_vertices: Where it is worst.
        cut_vertices: With cuts=True, the smaller side of the worst cut found.
    """

    verdict: str | None
    worst_vertices: list[Any]
    cut_vertices: list[Any] | None

    @property
    def holds(self) -> bool:
        """Whether every bound that was given is proved."""
        return self.verdict == "holds"

    def __bool__(self) -> bool:
        if self.verdict is None:
            raise ValueError("no bound was checked: pass eps or stretch, or read epsilon")
        return self.holds


class Embedding(Result):
    """`coordinates` has a row for each vertex, and a column for each of the `eigenvalues`."""

    coordinates: NDArray[np.float64]
    eigenvalues: NDArray[np.float64]


class Partition(Result):
    """`labels` has each vertex's part, counted from 0. `sizes`, `conductances` and `modularity` describe them."""

    labels: NDArray[np.int64]

    @property
    def parts(self) -> list[list[Any]]:
        """The vertices of each part."""
        parts: list[list[Any]] = [[] for _ in range(self.labels.max() + 1)]
        for vertex, label in zip(self.vertices, self.labels.tolist()):
            parts[label].append(vertex)
        return parts


class MinCut(Partition):
    """The two sides as `labels` and `parts`, and the `cut_weight` between them."""

    cut_weight: float


class Solution(Result):
    """`potentials` has a row for each vertex, and a column for each system if the input had columns."""

    potentials: NDArray[np.float64]


class Resistances(Result):
    """`values` has the resistance of each of the `pairs`. They are `exact`, or have the `relative_error`."""

    pairs: Sequence[tuple[Any, Any]]
    values: NDArray[np.float64]

"""Make a graph with too many edges small, and check how close the result is.

    result = specsparse.sparsify(graph, eps=0.3)
    result.graph, result.epsilon

A graph is a SciPy sparse array or matrix, a NumPy array, a networkx or igraph graph, a pandas table, or a path.
It is never changed, and a graph that comes back has its type. With `kernel=`, the input is a table with a row
for each vertex instead.

Every function also takes the keywords of `Options`, and those that accept points take `KernelOptions`.
Bad input raises `ValueError`, and too little memory `MemoryError`. Warnings are `SpecsparseWarning`.
`specsparse.testing` has an assertion for tests, and `specsparse.sklearn` two estimators.
"""

from ._answers import embed, mincut, partition, resistances, solve
from ._command import InputWarning, OutputWarning, ResultWarning, SpecsparseWarning
from ._options import KernelOptions, Options
from ._results import Embedding, GraphResult, MinCut, Partition, Resistances, Result, Solution, Verification
from ._sparsifiers import cut, reduce, spanner, sparsify, verify

__version__ = "0.1.0"

__all__ = [
    "Embedding", "GraphResult", "InputWarning", "KernelOptions", "MinCut", "Options", "OutputWarning", "Partition",
    "Resistances", "Result", "ResultWarning", "Solution", "SpecsparseWarning", "Verification",
    "cut", "embed", "mincut", "partition", "reduce", "resistances", "solve", "spanner", "sparsify", "verify",
]

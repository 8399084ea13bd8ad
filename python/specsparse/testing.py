"""An assertion for your own tests."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._options import KernelOptions
from ._sparsifiers import verify

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["assert_approximates"]


def assert_approximates(graph: Any, other: Any, eps: float, **options: Unpack[KernelOptions]) -> None:
    """Raise AssertionError unless (1−eps)·L_graph ⪯ L_other ⪯ (1+eps)·L_graph is certified.

    The arguments are those of `specsparse.verify`. The message says how far off `other` is, and where.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    result = verify(graph, other, eps, **options)
    if not result.holds:
        raise AssertionError(f"the second graph is not shown to be within ε = {eps} of the first:\n{result}")

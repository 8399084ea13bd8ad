"""The numerical libraries, imported by name, as Debian's packages of most come without types."""

import importlib
import sys
from types import ModuleType


def need(name: str) -> ModuleType:
    """Import a module, or exit with the name of its package."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        sys.exit(f"{error}: on Debian, install python3-{name.split('.')[0]}")


np, sparse, csgraph, sparse_linalg = map(need, ["numpy", "scipy.sparse", "scipy.sparse.csgraph", "scipy.sparse.linalg"])

"""Neighbour graphs of the 70,000 images of Fashion-MNIST (Zalando Research)."""

import gzip
from pathlib import Path
from typing import Any

from .libraries import np
from .process import Failure

IMAGES = Path("/usr/share/datasets/fashion-mnist")
COMPONENTS = 50
ROWS_AT_ONCE = 500


def read(kind: str, header_bytes: int) -> Any:
    """Return the bytes of the training set and then those of the test set."""
    if not IMAGES.is_dir():
        raise Failure(f"{IMAGES} is missing: on Debian, install dataset-fashion-mnist")
    files = (IMAGES / f"{name}-{kind}-ubyte.gz" for name in ("train", "t10k"))
    return np.concatenate([np.frombuffer(gzip.decompress(file.read_bytes()), np.uint8, offset=header_bytes) for file in files])


def images() -> Any:
    """Return one to a row."""
    return read("images-idx3", header_bytes=16).reshape(-1, 28 * 28)


def labels() -> Any:
    return read("labels-idx1", header_bytes=8)


def principal_components(rows: Any) -> Any:
    centred = rows - rows.mean(axis=0)
    _, axes = np.linalg.eigh(centred.T @ centred)
    return centred @ axes[:, -COMPONENTS:]


def nearest(points: Any, lo: int, hi: int, k: int) -> Any:
    """Return the k nearest others of each of points[lo:hi]."""
    # Half the squared distance, less a term that is the same along a row.
    distances = (points**2).sum(axis=1) / 2 - points[lo:hi] @ points.T
    np.fill_diagonal(distances[:, lo:], np.inf)
    return distances.argpartition(k, axis=1)[:, :k].copy()


def write(rows: Any, k: int, path: Path) -> None:
    """Join two rows if either is among the k nearest of the other, on the first principal components."""
    points, n = principal_components(rows), len(rows)
    heads = np.vstack([nearest(points, lo, lo + ROWS_AT_ONCE, k) for lo in range(0, n, ROWS_AT_ONCE)])
    tails = np.arange(n)[:, None]
    pairs = np.unique(np.minimum(tails, heads) * n + np.maximum(tails, heads))
    np.savetxt(path, np.column_stack(np.divmod(pairs, n)), fmt="%d")

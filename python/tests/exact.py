"""Dense answers to check against."""

import numpy as np
from scipy import linalg


def laplacian(a):
    return np.diag(a.sum(1)) - a


def error(g, h):
    values, vectors = linalg.eigh(laplacian(g))
    basis = vectors[:, values > 1e-9] / np.sqrt(values[values > 1e-9])
    return np.abs(linalg.eigvalsh(basis.T @ laplacian(h) @ basis) - 1).max()


def resistance(a):
    inverse = linalg.pinvh(laplacian(a))
    return np.diag(inverse)[:, None] + np.diag(inverse) - 2 * inverse

"""Estimators for scikit-learn, which must be installed."""

import math
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.neighbors import KNeighborsRegressor
from sklearn.utils import check_random_state, validation
from sklearn.utils.metaestimators import available_if

from ._answers import embed, partition

__all__ = ["SpectralClustering", "SpectralEmbedding"]

Affinity = Literal["nearest_neighbors", "rbf", "cosine", "precomputed"]
_KERNELS = {"nearest_neighbors": "neighbors", "rbf": "gaussian", "cosine": "cosine", "precomputed": None}


class _Spectral(BaseEstimator):  # type: ignore[misc]
    affinity: Affinity
    n_neighbors: int
    metric: str
    gamma: float | None
    eps: float | None
    random_state: Any
    n_jobs: int | None

    def _checked(self, X: Any, **checks: Any) -> Any:
        checks.update(accept_sparse=["csr", "csc", "coo"], dtype=[np.float64, np.float32])
        return validation.validate_data(self, X, **checks) if hasattr(validation, "validate_data") else self._validate_data(X, **checks)

    def _prepared(self, X: Any) -> tuple[Any, dict[str, Any]]:
        """Return the checked data, and the keywords for it."""
        if self.affinity not in _KERNELS:
            raise ValueError(f"affinity={self.affinity!r} is none of {list(_KERNELS)}")
        X = self._checked(X, ensure_min_samples=2)
        seed = self.random_state if isinstance(self.random_state, Integral) else check_random_state(self.random_state).randint(2**31 - 1)
        threads = self.n_jobs if self.n_jobs and self.n_jobs > 0 else None
        options = {"kernel": _KERNELS[self.affinity], "eps": self.eps, "seed": seed, "threads": threads}
        if self.affinity == "nearest_neighbors":
            options.update(neighbors=self.n_neighbors, metric=self.metric)
        elif self.affinity == "rbf" and self.gamma is not None:
            if not self.gamma > 0:
                raise ValueError(f"gamma={self.gamma!r} must be above 0")
            options.update(sigma=math.sqrt(0.5 / self.gamma))
        elif self.affinity == "cosine":
            options.update(negative="drop")
        elif self.affinity == "precomputed" and X.shape[0] != X.shape[1]:
            raise ValueError(f"a precomputed affinity must be square, and this has the shape {X.shape}")
        return X, options

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags


class SpectralClustering(ClusterMixin, _Spectral):  # type: ignore[misc]
    """Spectral clustering by `specsparse.partition`. It never builds a dense kernel.

    Parameters
    ----------
    n_clusters : The number of clusters, none of which is empty.
    affinity : "nearest_neighbors" joins each row to its nearest, and adapts to their density. "rbf" and
        "cosine" join every pair, through a certified sparsifier; a negative cosine is no edge.
        "precomputed" takes X as the graph's matrix.
    n_neighbors, metric : For "nearest_neighbors". The metric is "euclidean" or "cosine".
    gamma : For "rbf", whose weights are exp(−gamma·d²). By default it suits the distance to a tenth neighbour.
    eps : The error of the sparsifier to work on. By default 0.5 for "rbf" and "cosine", and otherwise none is made.
    objective : "conductance" never tries regularisation on a lopsided split.
    random_state : An integer gives the same result in every fit.
    n_jobs : The threads to use; all cores by default.

    Attributes
    ----------
    labels_ : The cluster of each row.
    result_ : The `specsparse.Partition`, with conductances, the modularity and any certificate.
    """

    def __init__(
        self, n_clusters: int = 8, *, affinity: Affinity = "nearest_neighbors", n_neighbors: int = 10, metric: str = "euclidean",
        gamma: float | None = None, eps: float | None = None, objective: Literal["auto", "conductance"] = "auto",
        random_state: Any = None, n_jobs: int | None = None,
    ) -> None:
        self.n_clusters, self.affinity, self.n_neighbors, self.metric, self.gamma = n_clusters, affinity, n_neighbors, metric, gamma
        self.eps, self.objective, self.random_state, self.n_jobs = eps, objective, random_state, n_jobs

    def fit(self, X: Any, y: Any = None) -> "SpectralClustering":
        """Cluster the rows of X."""
        X, options = self._prepared(X)
        self.result_ = partition(X, self.n_clusters, objective=self.objective, **options)
        self.labels_ = self.result_.labels
        return self


class SpectralEmbedding(ClassNamePrefixFeaturesOutMixin, TransformerMixin, _Spectral):  # type: ignore[misc]
    """The Laplacian eigenmap, by `specsparse.embed`.

    Parameters
    ----------
    n_components : The coordinates of each row.
    regularize : Add the mean degree to every degree, which spreads the coordinates of a social network.

    The others are those of `SpectralClustering`.

    Attributes
    ----------
    embedding_ : A row of coordinates for each row of X.
    eigenvalues_ : Of the normalised Laplacian, one for each coordinate.
    result_ : The `specsparse.Embedding`.
    """

    def __init__(
        self, n_components: int = 2, *, affinity: Affinity = "nearest_neighbors", n_neighbors: int = 10, metric: str = "euclidean",
        gamma: float | None = None, eps: float | None = None, regularize: bool = False, random_state: Any = None, n_jobs: int | None = None,
    ) -> None:
        self.n_components, self.affinity, self.n_neighbors, self.metric, self.gamma = n_components, affinity, n_neighbors, metric, gamma
        self.eps, self.regularize, self.random_state, self.n_jobs = eps, regularize, random_state, n_jobs

    def fit(self, X: Any, y: Any = None) -> "SpectralEmbedding":
        """Place the rows of X."""
        X, options = self._prepared(X)
        self.result_ = embed(X, self.n_components, regularize=self.regularize, **options)
        self.embedding_, self.eigenvalues_ = self.result_.coordinates, self.result_.eigenvalues
        self._n_features_out = self.n_components
        if self.affinity != "precomputed":
            metric = {"nearest_neighbors": self.metric, "rbf": "euclidean", "cosine": "cosine"}[self.affinity]
            self._nearest = KNeighborsRegressor(min(self.n_neighbors, X.shape[0]), weights="distance", metric=metric).fit(X, self.embedding_)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> NDArray[np.float64]:
        """Place the rows of X, and return their coordinates."""
        return self.fit(X).embedding_

    @available_if(lambda self: self.affinity != "precomputed")  # type: ignore[untyped-decorator]
    def transform(self, X: Any) -> Any:
        """Place rows among their nearest fitted ones, weighted by inverse distance. This solves no eigenproblem."""
        validation.check_is_fitted(self)
        return self._nearest.predict(self._checked(X, reset=False))

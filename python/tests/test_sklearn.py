import numpy as np
import pytest
from sklearn.base import clone
from sklearn.cluster import KMeans
from sklearn.datasets import make_moons
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from specsparse.sklearn import SpectralClustering, SpectralEmbedding

pytestmark = pytest.mark.filterwarnings("ignore::specsparse.SpecsparseWarning")
X, y = make_moons(300, noise=0.05, random_state=0)


@parametrize_with_checks([kind(affinity=affinity) for kind in (SpectralClustering, SpectralEmbedding) for affinity in ("nearest_neighbors", "rbf")])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("options", [{}, {"affinity": "rbf", "gamma": 20}])
def test_clustering_in_a_pipeline(options):
    pipeline = clone(make_pipeline(StandardScaler(), SpectralClustering(2, random_state=0, **options)))
    assert adjusted_rand_score(y, pipeline.fit_predict(X * [1, 1000])) == 1


def test_embedding_in_a_pipeline():
    pipeline = clone(make_pipeline(SpectralEmbedding(1, affinity="rbf", gamma=40, random_state=0), KMeans(2, n_init=3, random_state=0)))
    assert adjusted_rand_score(y, pipeline.fit_predict(X)) == 1
    assert list(pipeline[0].get_feature_names_out()) == ["spectralembedding0"]


def test_gamma_is_that_of_scikit_learn():
    exact = SpectralEmbedding(affinity="precomputed").fit(rbf_kernel(X, gamma=5)).eigenvalues_
    assert np.allclose(SpectralEmbedding(affinity="rbf", gamma=5, eps=0.1, random_state=0).fit(X).eigenvalues_, exact, rtol=0.1)

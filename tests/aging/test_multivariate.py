import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.aging import cluster, pca


@given(st.integers(0, 999), st.integers(2, 6))
def test_pca_matches_the_eigenvalues_of_the_correlation_matrix(seed, columns):
    rng = np.random.default_rng(seed)
    table = rng.normal(size=(30, columns)) @ rng.normal(size=(columns, columns))
    found = pca(table * 10.0 ** rng.integers(-170, 9, columns))
    eigenvalues = np.linalg.eigvalsh(np.corrcoef(table.T))[::-1]
    np.testing.assert_allclose(found.explained, eigenvalues / columns, atol=1e-9)
    np.testing.assert_allclose(found.scores.var(), eigenvalues, atol=1e-9)
    np.testing.assert_allclose(
        found.scores @ found.loadings.T, stats.zscore(table, ddof=1), atol=1e-9
    )
    assert (found.loadings.max() >= -found.loadings.min() - 1e-12).all()


def test_without_autoscaling_size_counts():
    table = pd.DataFrame({"big": [3, -3, 0, 0], "small": [0, 0, 1, -1]})
    assert pca(table, autoscale=False).explained.tolist() == pytest.approx([0.9, 0.1])


def test_clustering_follows_pattern_and_not_size():
    t = np.linspace(0, 6, 50)
    table = {
        "sin": np.sin(t),
        "cos": np.cos(t),
        "big sin": 1e6 * np.sin(t + 0.1),
        "cos2": np.cos(t + 0.2),
    }
    tree = cluster(table)
    assert sorted(map(sorted, tree.groups(2))) == [["big sin", "sin"], ["cos", "cos2"]]
    correlation = np.corrcoef(table["sin"], table["big sin"])[0, 1]
    assert tree.linkage[0, 2] == pytest.approx(np.sqrt(2 * 49 * (1 - correlation)))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"a": [1, 2], "b": [5, 5]}, "constant column .* 'b'"),
        ({"a": [1, np.nan], "b": [1, 2]}, "column 'a' .* NaN"),
        ({"a": [1, 2], "b": ["x", "y"]}, "column 'b' must hold real numbers"),
        ({"a": [1], "b": [2]}, "at least 2 rows"),
    ],
)
@pytest.mark.parametrize("method", [pca, cluster])
def test_bad_tables(method, table, cause):
    with pytest.raises(rw.InputError, match=cause):
        method(table)

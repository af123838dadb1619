"""The references are SciPy's own tests, and figures small enough to work out by hand."""

import numpy as np
import pytest
from scipy import stats

from flp.study.statistics import gain, summarise


def test_a_summary():
    summary = summarise([3, 3, 5, 9])
    assert (summary.best, summary.mean, summary.share_at_best) == (3, 5, 0.5)
    low, high = stats.ttest_1samp([3, 3, 5, 9], 0).confidence_interval()
    assert summary.margin == pytest.approx((high - low) / 2)
    assert summary.error == pytest.approx(stats.sem([3, 3, 5, 9]))


def test_a_gain_is_the_paired_test_with_bonferronis_correction():
    rng = np.random.default_rng(0)
    baseline, other = rng.normal(100, 5, 40), rng.normal(97, 5, 40)
    reference, found = stats.ttest_rel(baseline, other), gain(baseline, other, comparisons=3)
    assert found.amount == pytest.approx(1 - other.mean() / baseline.mean())
    assert found.p_value == pytest.approx(3 * reference.pvalue)
    interval = np.array(reference.confidence_interval(1 - 0.05 / 3)) / baseline.mean()
    assert (found.low, found.high) == pytest.approx(interval)


@pytest.mark.parametrize(
    ("baseline", "other", "words"),
    [
        ([5] * 10, [5] * 10, "not measurably different"),
        ([0] * 10, [0] * 10, "not measurably different"),
        ([5], [4], "20.0% lower (too few runs"),
        ([10] * 2, [9] * 2, "10.0% lower (the same difference in every run)"),
        ([10, 20, 30], [12, 22, 32], "10.0% higher (the same difference in every run)"),
        ([5] * 10, [4] * 10, "20.0% lower"),
        ([-5] * 10, [-4] * 10, "1 higher"),
        ([0, 10], [-3, 7], "3 lower"),
    ],
)
def test_runs_without_spread_still_get_a_verdict(baseline, other, words):
    assert words in gain(baseline, other).in_words

"""Floats that stand for money."""

import warnings

import numpy as np
import pandas as pd
import pytest

import threesum

AMOUNTS = [0.1, 0.2, 0.3, 0.15, 0.15, 0.05, 0.25]
KINDS = [list, np.array, pd.Series, lambda values: np.array(values, dtype=np.float32)]


@pytest.mark.parametrize("kind", KINDS)
def test_decimal_takes_floats_as_they_print(kind):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert threesum.count(kind(AMOUNTS), k="any", target=0.3, decimal=True) == 6
        assert threesum.count(kind(AMOUNTS), k="any", targets=kind([0.3]), decimal=True) == [6]
        assert threesum.count(kind([0.1, 0.2]), k=2, max=0.3, decimal=True) == 1
        assert threesum.count(kind([3.0]), coefficients=[0.1], target=0.3, decimal=True) == 1
        matching = threesum.match(kind([10.10, 20.20, 45.13, 86.40]), kind([30.30, 131.53]))
    assert [one.values for one in matching.matches] == [(0, 1), (2, 3)]


def test_short_decimals_get_a_warning_even_if_something_is_found():
    with pytest.warns(threesum.FloatWarning, match="decimal=True"):
        assert threesum.count(AMOUNTS, k="any", target=0.3) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert threesum.count(AMOUNTS, k="any", target=0.3, decimal=False) == 2
        assert threesum.count([0.5, 0.25, -0.75]) == 1
        assert threesum.count([1 / 3, -1 / 3, 0.0]) == 1


def test_computed_floats_are_matched_at_their_binary_values():
    assert threesum.match([1 / 3, 2**-30], [1 / 3 + 2**-30]).matches


def test_a_match_says_whether_a_memo_named_it():
    matching = threesum.match(
        [5.1, 7.3], [5.1, 7.3], value_references=["a", "b"], target_references=["for a", ""]
    )
    assert [one.named for one in matching.matches] == [True, False]

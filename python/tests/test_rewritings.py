"""Sums in further columns, and sums modulo m."""

import pytest

import threesum


def test_further_columns():
    hit = threesum.find([10, 20, 30, 40], k=2, target=50, also=[([1, 2, 4, 3], 4)])
    assert (hit.values, hit.positions) == ((10, 40), (0, 3))
    assert threesum.count([1, 2], [3, 2], target=4, also=[([[5, 6], [1, 1]], 7)]) == 1
    taxes = [([0.1, 0.2, 0.4], 0.3)]
    assert threesum.count([1, 2, 2], k=2, target=3, also=taxes, decimal=True) == 1
    with pytest.raises(ValueError, match="as many values"):
        threesum.count([1, 2, 3], also=[([1, 2], 3)])


def test_a_modulus():
    assert threesum.count(range(1, 2001), k="any", modulus=5) == (2**2000 + 4 * 2**400) // 5 - 1
    found = sorted(hit.values for hit in threesum.solutions(range(1, 7), modulus=7))
    assert found == [(1, 2, 4), (3, 5, 6)]
    with pytest.raises(ValueError, match="does not go with unique"):
        threesum.count([1, 2, 3], modulus=7, unique=True)

"""`match`, quantities, and the options that came with them."""

import datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import threesum


def test_groups_dates_and_a_tolerance():
    with pytest.warns(UserWarning, match="values without .* position 3"):
        result = threesum.match(
            [Decimal("10.00"), Decimal("5.01"), 15, 15],
            ["15", 15],
            tolerance="0.1%",
            value_groups=pd.Series([7, 7, 7, None]),
            target_groups=[7, 8],
            value_dates=np.array(["2026-03-01", "2026-03-02", "2026-03-09", "NaT"], "M8[D]"),
            target_dates=[datetime.date(2026, 3, 5), pd.Timestamp("2026-03-05 09:30")],
            days=range(31),
        )
    match = threesum.Match((0, 1), (0,), Fraction(1, 100), False)
    assert result == threesum.Matching((match,), (2, 3), (1,), True)


def test_many_targets_to_one_value():
    [match] = threesum.match([30], [10, 20], k=1, target_terms="any").matches
    assert (match.values, match.targets) == ((0,), (0, 1))


@pytest.mark.parametrize(
    "options",
    [
        {"days": 3},
        {"k": 0},
        {"value_groups": ["a"], "target_groups": ["a"]},
        {"value_dates": ["soon", "2026-01-01"], "target_dates": ["2026-01-01"], "days": 1},
    ],
)
def test_what_does_not_fit_is_refused(options):
    with pytest.raises(ValueError):
        threesum.match([1, 2], [3], **options)


def test_quantities_and_unlimited_copies():
    assert threesum.find([3, 7], quantity=[10**15, 2.0], k="any", target=20).values == (3, 3, 7, 7)
    assert threesum.count([1, 2, 5], k="any", repeat=True, target=10) == 10
    for quantity in (-1, 0.5, float("nan")):
        with pytest.raises(ValueError, match="position 1"):
            threesum.count([3, 7], quantity=[1, quantity])


def test_first_and_leaf_size():
    assert sum(threesum.find(range(1, 200), k="any", target=5000, first=True).values) == 5000
    stats = threesum.Stats()
    threesum.count(range(-2000, 2000, 3), leaf_size=4, target=1, tolerance=1, stats=stats)
    assert stats.splits > 0


@pytest.mark.parametrize("tolerance", ["1/0%", "1e5000000%", "%"])
def test_a_share_is_checked_like_any_number(tolerance):
    with pytest.raises(ValueError):
        threesum.count([1, 2, 3], tolerance=tolerance)


def test_bytes_are_no_list():
    with pytest.raises(TypeError):
        threesum.count(bytearray(b"1 2 3"))

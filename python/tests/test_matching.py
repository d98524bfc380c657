"""`match`, quantities, and the options that came with them."""

import datetime
import importlib.metadata
import random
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


def test_likely_matches_have_a_chance_and_the_default_warns_of_luck():
    rng = random.Random(1)
    values, strays = ([rng.randrange(1, 100_000) for _ in range(count)] for count in (60, 10))
    targets = [sum(values[20:40]), *strays]
    [match] = threesum.match(values, targets[:1], likely=True).matches
    assert match.values == tuple(range(20, 40)) and 0 < match.chance < 0.01
    assert "chance=" in repr(match)
    with pytest.warns(UserWarning, match="likely=True"):
        assert threesum.match(values, targets).matches[0].chance is None


@pytest.mark.parametrize("likely", [False, True])
def test_references_signs_and_one_list(likely):
    def pairs(*lists, **options):
        matches = threesum.match(*lists, likely=likely, **options).matches
        return [(match.values, match.targets) for match in matches]

    named = {"value_references": [1.0, 2.0], "target_references": ["paying 2"]}
    assert pairs([500, 500], [500], **named) == [((1,), (0,))]
    assert pairs(["120.50", 80], ["-200.50"], opposite=True) == [((0, 1), (0,))]
    with pytest.warns(UserWarning, match="opposite=True"):
        assert pairs(["120.50", 80], ["-200.50"]) == []
    assert pairs([120, -120, 75, -50, -25, "33.10", 0]) == [((0, 1), ()), ((2, 3, 4), ())]
    named = {"value_references": ["a", "b", None], "target_references": [None, None, "for B"]}
    assert pairs([500, 500, -500], **named) == [((1, 2), ())]


@pytest.mark.parametrize(
    "options",
    [
        {"days": 3},
        {"k": 0},
        {"value_references": ["a", "b"]},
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


def test_floats_that_do_not_match_get_the_hint(monkeypatch):
    monkeypatch.setattr(threesum._run, "_has_warned", False)
    with pytest.warns(threesum.FloatWarning, match="tolerance="):
        assert not threesum.match([0.1, 0.2], [0.3], decimal=False).matches


def test_the_version_is_the_installed_one():
    assert threesum.__version__ == importlib.metadata.version("threesum")

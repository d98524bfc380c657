"""Answers against itertools, on every kind of number."""

import doctest
import itertools
import math
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import threesum

pytestmark = pytest.mark.filterwarnings("ignore::threesum.FloatWarning", "ignore:.*shards")
seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
numbers = st.one_of(
    st.integers(-4, 4),
    st.integers(-2, 2).map(lambda multiple: multiple * 2**70),
    st.decimals(-2, 2, places=1),
    st.fractions(-1, 1, max_denominator=4),
    st.sampled_from([0.1, 0.2, -0.3, 0.5, -1.5, 5e-324, "1/3", "-2.5", " 1e1 "]),
)


def exact(value):
    return Fraction(value.strip() if isinstance(value, str) else value)


@seeded
@given(
    values=st.lists(numbers, max_size=8),
    k=st.sampled_from([1, 2, 3, 4, range(2, 5), "any"]),
    target=numbers,
    window=st.sampled_from(["exact", "tolerance", "percent", "max", "closest"]),
    repeat=st.booleans(),
)
def test_one_list(values, k, target, window, repeat):
    repeat = repeat and k != "any"
    sizes = range(1, 9) if k == "any" else [k] if isinstance(k, int) else k
    choose = itertools.combinations_with_replacement if repeat else itertools.combinations
    sums = {
        chosen: sum(exact(values[at]) for at in chosen)
        for size in sizes
        for chosen in choose(range(len(values)), size)
    }
    aim = exact(target)
    nearest = min(sums.values(), key=lambda total: (abs(total - aim), total), default=None)
    options, accepts = {
        "exact": ({"target": target}, lambda total: total == aim),
        "tolerance": ({"target": target, "tolerance": 0.5}, lambda total: abs(total - aim) <= 0.5),
        "percent": (
            {"target": target, "tolerance": "25%"},
            lambda total: abs(total - aim) <= abs(aim) / 4,
        ),
        "max": ({"max": target}, lambda total: total <= aim),
        "closest": ({"target": target, "closest": True}, lambda total: total == nearest),
    }[window]
    expected = sorted(chosen for chosen, total in sums.items() if accepts(total))
    options.update(k=k, repeat=repeat)
    hits = list(threesum.solutions(iter(values), **options))
    assert sorted(tuple(sorted(hit.positions)) for hit in hits) == expected
    assert all(one is values[at] for hit in hits for one, at in zip(hit.values, hit.positions))
    assert threesum.count(values, **options) == len(expected)
    found = threesum.find(values, **options)
    assert (found and len(found.values)) == min(map(len, expected), default=None)


@seeded
@given(
    terms=st.lists(
        st.tuples(st.integers(-2, 2), st.lists(numbers, max_size=4)), min_size=2, max_size=4
    ),
    targets=st.lists(numbers, max_size=5),
    engine=st.sampled_from(["auto", "quadratic", "fingerprint", "gold-sharir", "gronlund-pettie"]),
)
def test_a_list_for_each_term_and_many_targets(terms, targets, engine):
    coefficients, lists = zip(*terms)
    sums = [
        sum(factor * exact(value) for factor, value in zip(coefficients, chosen))
        for chosen in itertools.product(*lists)
    ]
    expected = [sums.count(exact(target)) for target in targets]
    options = {"coefficients": coefficients, "targets": targets, "engine": engine}
    assert threesum.count(*lists, **options) == expected
    assert [bool(hit) for hit in threesum.find(*lists, **options)] == [n > 0 for n in expected]
    listed = [hit.target for hit in threesum.solutions(*lists, **options)]
    assert listed == [target for target, n in zip(targets, expected) for _ in range(n)]
    parts = [threesum.count(*lists, shard=shard, **options) for shard in ("1/2", (2, 2))]
    assert [one + other for one, other in zip(*parts)] == expected


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind", [*"bhilBHILefdg"])
def test_arrays_of_every_type_order_and_stride(kind, order):
    array = np.array([9, 1, 9, 2, 9, 4, 9, 7], dtype=order + kind)[::-2]
    hit = threesum.find(array, target=13)
    assert hit.positions == (2, 1, 0)
    assert [type(value) for value in hit.values] == [array.dtype.type] * 3


def test_the_ends_of_wide_types_are_exact():
    assert threesum.count(np.array([2**64 - 1, 2**63, 1], dtype="u8"), k=2, target=2**64) == 1
    assert threesum.count(np.array([-(2**63)] * 2), k=2, target=-(2**64)) == 1
    assert threesum.count([10**5000, -(10**5000), 0]) == 1
    assert threesum.count([0] * 2000, k="any") == 2**2000 - 1
    single = np.array([0.1], dtype="f4")
    assert threesum.count(single, k=1, targets=[single[0], 0.1, "0.1"]) == [1, 0, 0]
    long = np.array([1], dtype="g") + np.finfo("g").eps
    assert threesum.count(long, k=1, targets=[long[0], 1]) == [1, 0]


@pytest.mark.parametrize("dtype", ["int64", "Int64", "float32", "Float64", "object", "category"])
def test_a_series_gives_positions_and_not_its_index(dtype):
    series = pd.Series([5, 1, 2, -3], index=[7, 3, 1, 0], dtype=dtype)
    assert threesum.find(series).positions == (3, 1, 2)


@pytest.mark.parametrize(
    "values",
    [
        [1.0, 2.0, math.nan],
        [1, 2, math.inf],
        [1, 2, None],
        [1, 2, Decimal("NaN")],
        [1, 2, Decimal("1e999999999")],
        ["1", "2", "three"],
        np.array([1, 2, -np.inf], dtype="f2"),
        np.ma.array([1, 2, 3], mask=[0, 0, 1]),
        pd.Series([1, 2, None], dtype="Int64"),
        pd.Series([1, 2, np.nan], index=[5, 6, 7]),
        pd.array([1, 2, None]),
        [1, 2, pd.NA],
    ],
)
def test_a_missing_or_odd_value_is_refused_with_its_position(values):
    with pytest.raises(ValueError, match="position 2"):
        threesum.count(values)


@pytest.mark.parametrize(
    ("error", "lists", "options"),
    [
        (TypeError, [], {}),
        (TypeError, ["123"], {}),
        (TypeError, [5], {}),
        (TypeError, [[1j]], {}),
        (TypeError, [[True]], {}),
        (TypeError, [np.array([True])], {}),
        (TypeError, [np.array(["2020-01-01"], dtype="M8[D]")], {}),
        (TypeError, [[1]], {"taget": 1}),
        (TypeError, [[1]], {"k": 2.5}),
        (TypeError, [[1]], {"engine": 7}),
        (ValueError, [np.zeros((2, 2))], {}),
        (ValueError, [[1]], {"k": -1}),
        (ValueError, [[1]], {"k": range(1, 9, 2)}),
        (ValueError, [[1], [2]], {"k": 3}),
        (ValueError, [[1]], {"engine": "fast"}),
        (ValueError, [[1]], {"threads": 0}),
        (ValueError, [[1]], {"shard": (3, 2)}),
        (ValueError, [[1]], {"min": 2, "max": 1}),
        (ValueError, [[1]], {"target": 1, "targets": [1]}),
        (ValueError, [[1]], {"box_size": 99}),
        (ValueError, [[1]], {"memory_limit": "lots"}),
        (
            threesum.TooLargeError,
            [[pow(3, 1000 + i, 2**521 - 1) for i in range(400)]],
            {"k": 99, "target": 99 * 2**520},
        ),
    ],
)
def test_bad_arguments(error, lists, options):
    for ask in (
        threesum.count,
        lambda *lists, **options: list(threesum.solutions(*lists, **options)),
    ):
        with pytest.raises(error):
            ask(*lists, **options)


def test_statistics_and_trees():
    stats = threesum.Stats()
    assert threesum.find([1, 2, 4, 8], target=12, closest=True, stats=stats).values == (1, 2, 8)
    assert stats.closest == 11 and vars(stats).keys() == vars(threesum.Stats()).keys()
    odd = range(-399, 400, 2)
    quadratic, boxed = (threesum.comparisons(odd, tree=t) for t in ("quadratic", "gold-sharir"))
    assert not boxed.found and boxed.search < quadratic.search


def test_the_examples_in_docstrings_and_the_manual():
    for module in (threesum, threesum._functions, threesum._matching, threesum._results):
        failed, tried = doctest.testmod(module)
        assert tried > 0 and not failed
    root = Path(__file__).parents[2]
    for page in (root / "README.md", root / "docs" / "python.md"):
        text = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
        test = doctest.DocTestParser().get_doctest(text, {}, page.name, None, None)
        failed, tried = doctest.DocTestRunner().run(test)
        assert tried > 0 and not failed


def test_nontrivial_gives_each_identity_once():
    cubes = [root**3 for root in range(1, 13)]
    assert threesum.count(cubes, coefficients=[1, 1, -1, -1]) == 2
    hits = threesum.solutions(cubes, coefficients=[1, 1, -1, -1], nontrivial=True)
    assert [hit.values for hit in hits] == [(1, 1728, 729, 1000)]
    with pytest.raises(ValueError, match="both signs"):
        threesum.count(cubes, nontrivial=True)

"""Pairing values with targets, each used once."""

from __future__ import annotations

import datetime
import warnings
from collections.abc import Iterable
from typing import Any, Literal

from . import _native
from ._numbers import Column, Number, column, fraction, is_missing, is_short_decimal
from ._options import natural, term_range, tolerance_of
from ._results import Match, Matching
from ._run import progress_bar, warn_of_floats

_MOST_TERMS = 2**32 - 1


def _is_absent(item: object) -> bool:
    # NaN and NaT differ from themselves.
    return is_missing(item) or item != item or (isinstance(item, str) and not item.strip())  # noqa: PLR0124


def _day(date: Any, position: int) -> int | None:
    if _is_absent(date):
        return None
    if isinstance(date, datetime.date):
        return date.toordinal()
    try:
        # NumPy's dates print in ISO form too.
        return datetime.date.fromisoformat(str(date).strip()[:10]).toordinal()
    except ValueError:
        raise ValueError(f"at position {position}, {date!r} is no date or ISO date") from None


def _text(cell: object) -> str:
    # A column of numbers turns into floats when one is missing.
    is_whole = isinstance(cell, float) and cell.is_integer()
    return "" if _is_absent(cell) else f"{cell:.0f}" if is_whole else str(cell)


def _texts(cells: Iterable[Any] | None) -> list[str] | None:
    return None if cells is None else [_text(cell) for cell in cells]


def _side(
    name: str, read: Column, groups: Iterable[Any] | None, dates: Iterable[Any] | None
) -> dict[str, object]:
    texts = _texts(groups)
    days = None if dates is None else [_day(date, place) for place, date in enumerate(dates)]
    lacking = {place for place, text in enumerate(texts or []) if not text}
    lacking |= {place for place, day in enumerate(days or []) if day is None}
    if lacking:
        warnings.warn(
            f"{name} without a group or a date are left unmatched: "
            f"{len(lacking)} in all, the first at position {min(lacking)}",
            stacklevel=3,
        )
    return {"amounts": read.native, "groups": texts, "dates": days}


def _terms(k: object, name: str) -> tuple[int, int] | None:
    if k is None:
        return None
    fewest, most = term_range(k, name) or (natural(k, name),) * 2
    return fewest, _MOST_TERMS if most is None else most


def _days(days: int | range | None) -> tuple[int, int] | None:
    if not isinstance(days, range):
        return None if days is None else (-natural(days, "days", 31), natural(days, "days", 31))
    if days.step != 1 or not days or max(abs(days[0]), abs(days[-1])) >= 2**31:
        raise ValueError(f"days must be a range in steps of 1 that is not empty, not {days}")
    return days[0], days[-1]


def match(
    values: Iterable[Number],
    targets: Iterable[Number] | None = None,
    *,
    likely: bool = False,
    k: int | range | Literal["any"] | None = None,
    target_terms: int | range | Literal["any"] | None = None,
    tolerance: Number | None = None,
    opposite: bool = False,
    decimal: bool | None = None,
    value_references: Iterable[Any] | None = None,
    target_references: Iterable[Any] | None = None,
    value_groups: Iterable[Any] | None = None,
    target_groups: Iterable[Any] | None = None,
    value_dates: Iterable[Any] | None = None,
    target_dates: Iterable[Any] | None = None,
    days: int | range | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Matching:
    """Pairs values with targets, so that none is used twice.

    A match has up to five values and one target, unless `k` and `target_terms` say otherwise. Its
    rows have the same group, and each value is dated within `days` of each target; a range says by
    how many days it is earlier. Values whose reference is a word in a target's are tried first.
    Without targets, a match is values that add up to zero.

    A float is the decimal that it prints as if most floats are short decimals, as money is, and
    else its binary value. `decimal` settles that.

    It makes the most matches. With `likely`, it takes only those that luck would seldom give, of
    any number of values, and each has a `chance`.

    >>> result = match(["100.10", "50.25", "20.40"], ["150.35", "7.95"], likely=True)
    >>> [(one.values, one.targets) for one in result.matches], result.unmatched_targets
    ([((0, 1), (0,))], (1,))
    """
    beside = (value_groups, target_groups, value_dates, target_dates)
    if any(isinstance(cells, str) for cells in (*beside, value_references, target_references)):
        raise TypeError(
            "groups, dates and references are sequences beside the numbers, not names of columns"
        )
    if targets is None and (target_groups is not None or target_dates is not None):
        raise ValueError("without targets, groups and dates are given for the values alone")
    lists = [column(amounts) for amounts in ([values] if targets is None else [values, targets])]
    floats = [value for one in lists for value in one.floats()]
    if decimal is None:
        decimal = 2 * sum(map(is_short_decimal, floats)) >= len(floats)
    lists = [one.in_decimals() if decimal else one for one in lists]
    rules = {
        "k": _terms(k, "k"),
        "target_terms": _terms(target_terms, "target_terms"),
        "tolerance": tolerance_of(tolerance, decimal),
        "days": _days(days),
        "likely": bool(likely),
        "opposite": bool(opposite),
        "threads": None if threads is None else natural(threads, "threads"),
    }
    first = _side("values", lists[0], value_groups, value_dates)
    first.update(references=_texts(value_references), memos=None)
    second = None if targets is None else _side("targets", lists[1], target_groups, target_dates)
    if second is None:
        first.update(memos=_texts(target_references))
    else:
        second.update(references=None, memos=_texts(target_references))
    with progress_bar(progress) as show:
        found, unused, unmatched, is_best, remarks = _native.match_up(first, second, rules, show)
    for remark in remarks:
        warnings.warn(remark, stacklevel=2)
    # A computed float, such as 0.1 + 0.2, misses its sum even as a decimal.
    has_misfit = any(not decimal or not is_short_decimal(value) for value in floats)
    if has_misfit and tolerance is None and (unmatched if second else unused):
        warn_of_floats("tolerance=", stacklevel=2)
    matches = tuple(
        Match(tuple(taken), tuple(made), fraction(difference), ambiguous, chance, tied, named)
        for taken, made, difference, ambiguous, chance, tied, named in found
    )
    return Matching(matches, tuple(unused), tuple(unmatched), is_best)

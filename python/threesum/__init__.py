"""Which values add up to a target? Exact 3SUM, k-SUM and subset sum.

>>> import threesum
>>> threesum.count([-1, 0, 1, 2, -1, -4])
3
>>> threesum.find([3, 9, 14, 20], k="any", target=23).positions in [(0, 3), (1, 2)]
True

A list is any iterable of int, Decimal, Fraction, float or numeric strings, a NumPy array, or a
pandas Series. Bad input raises ValueError or TypeError.
"""

from ._functions import comparisons, count, estimate, find, solutions, tables
from ._matching import match
from ._native import VERSION as _VERSION
from ._native import TooLargeError
from ._options import Options
from ._results import Comparisons, Estimate, FloatWarning, Match, Matching, Solution, Stats, Table

__version__ = _VERSION

__all__ = [
    "Comparisons",
    "Estimate",
    "FloatWarning",
    "Match",
    "Matching",
    "Options",
    "Solution",
    "Stats",
    "Table",
    "TooLargeError",
    "comparisons",
    "count",
    "estimate",
    "find",
    "match",
    "solutions",
    "tables",
]

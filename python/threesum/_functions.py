"""The package's functions."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, overload

from . import _native
from ._numbers import Number, fraction
from ._options import Options, natural
from ._results import Comparisons, Estimate, Solution, Table
from ._run import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def count(*lists: Iterable[Number], targets: None = None, **options: Unpack[Options]) -> int: ...
@overload
def count(
    *lists: Iterable[Number], targets: Iterable[Number], **options: Unpack[Options]
) -> list[int]: ...
def count(
    *lists: Iterable[Number], targets: Iterable[Number] | None = None, **options: Unpack[Options]
) -> int | list[int]:
    """The number of ways for k values to add up to the target, by default three and zero.

    Give one list, or one for each term. `Options` has the keywords. With `targets`, the result is
    a count for each.

    >>> count([-1, 0, 1, 2, -1, -4])
    3
    >>> count(range(1, 6), k="any", targets=[5, 16])
    [3, 0]
    """
    run = Run(lists, targets, options)
    with run.progress() as progress:
        counts = [fraction(ratio).numerator for ratio in run.question.count(progress)]
    run.finish(any(counts))
    return counts[0] if targets is None else counts


@overload
def find(
    *lists: Iterable[Number], targets: None = None, **options: Unpack[Options]
) -> Solution | None: ...
@overload
def find(
    *lists: Iterable[Number], targets: Iterable[Number], **options: Unpack[Options]
) -> list[Solution | None]: ...
def find(
    *lists: Iterable[Number], targets: Iterable[Number] | None = None, **options: Unpack[Options]
) -> Solution | list[Solution | None] | None:
    """One solution, or None; for a range of k, one with the fewest terms.

    The arguments are those of `count`. With `targets`, the result has an item for each.

    >>> from decimal import Decimal
    >>> prices = [Decimal("4.99"), Decimal("7.50"), Decimal("15.00")]
    >>> hit = find(prices, k=range(1, 4), target=Decimal("19.99"))
    >>> hit.values, hit.positions
    ((Decimal('4.99'), Decimal('15.00')), (0, 2))
    """
    run = Run(lists, targets, options)
    with run.progress() as progress:
        found = [
            None if positions is None else run.solution(place, positions)
            for place, positions in enumerate(run.question.find(progress))
        ]
    run.finish(any(found))
    return found[0] if targets is None else found


def solutions(
    *lists: Iterable[Number],
    targets: Iterable[Number] | None = None,
    limit: int | None = None,
    **options: Unpack[Options],
) -> Generator[Solution, None, None]:
    """Every solution, or the first `limit`, as they are found.

    The arguments are those of `count`. The search starts with the first item, and stops when the
    iterator is closed or dropped.

    >>> [hit.values for hit in solutions([0.1, 0.2, -0.3, 5.0], tolerance=1e-9)]
    [(-0.3, 0.1, 0.2)]
    """
    return Run(lists, targets, options).stream(None if limit is None else natural(limit, "limit"))


def estimate(
    *lists: Iterable[Number], targets: Iterable[Number] | None = None, **options: Unpack[Options]
) -> Estimate:
    """What `count` would take with these arguments. It solves nothing.

    >>> estimate([root**5 for root in range(5000)], k=6, target=10**18).core_seconds > 1
    True
    """
    return Estimate(**Run(lists, targets, options).question.estimate())


def comparisons(
    *lists: Iterable[Number],
    tree: str = "gold-sharir",
    seed: int = 0,
    box_size: int | None = None,
    plain_sort: bool = False,
    k: int | None = None,
    target: Number | None = None,
    coefficients: Iterable[Number] | None = None,
    repeat: bool = False,
) -> Comparisons:
    """Runs a decision tree for an odd k and counts its sign tests.

    The trees are "quadratic", "gronlund-pettie" and "gold-sharir".

    >>> result = comparisons([5, -9, 1, 4, 30])
    >>> result.found, result.max_terms <= 4
    (True, True)
    """
    run = Run(lists, None, Options(k=k, target=target, coefficients=coefficients, repeat=repeat))
    size = None if box_size is None else natural(box_size, "box_size")
    fields = run.question.comparisons(tree, natural(seed, "seed"), size, bool(plain_sort))
    return Comparisons(**fields)


def tables() -> list[Table]:
    """The compiled tables, among which `box_size` and `segment_size` choose.

    >>> [table.certificates for table in tables() if (table.g, table.s) == (3, 9)]
    [36]
    """
    return [Table(*row) for row in _native.tables()]

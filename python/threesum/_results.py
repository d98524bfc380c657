"""What the functions give back."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple


@dataclass(frozen=True)
class Solution:
    """One solution, in term order and ascending among interchangeable terms."""

    #: The caller's own objects, before any coefficient is applied.
    values: tuple[Any, ...]
    #: Each value's position in its list, from 0.
    positions: tuple[int, ...]
    #: With `targets`, the one that it reaches.
    target: Any = None


@dataclass(frozen=True)
class Match:
    """Some values that add up to some targets. Both are positions, from 0."""

    values: tuple[int, ...]
    targets: tuple[int, ...]
    #: The values' sum less the targets'.
    difference: Fraction
    #: False only if it is proved that no other choice of values makes these targets.
    ambiguous: bool
    #: With `likely`, an estimate of how many matches as simple luck alone would give its targets.
    chance: float | None = None
    #: With `likely`, whether other rows that were still open would have done just as well, or
    #: a target that is left over could as well have had one of its values.
    tied: bool = False
    #: Whether a memo in it names one of its rows.
    named: bool = False

    def __repr__(self) -> str:
        unset = ["chance", "tied"] if self.chance is None else []
        unset += [] if self.named else ["named"]
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if name not in unset)
        return f"Match({', '.join(shown)})"


@dataclass(frozen=True)
class Matching:
    """The matches, and the positions that are left over."""

    matches: tuple[Match, ...]
    unused_values: tuple[int, ...]
    unmatched_targets: tuple[int, ...]
    proven_best: bool


@dataclass
class Stats:
    """What a run did. Pass one as `stats`, and the run fills it in. Times are in seconds.

    >>> import threesum
    >>> stats = threesum.Stats()
    >>> threesum.count(range(-50, 50), engine="gold-sharir", box_size=3, stats=stats)
    1225
    >>> stats.box_size, stats.dominating_pairs // stats.boxes_built
    (3, 5)
    """

    engine: str = ""
    reason: str = ""
    integer_type: str = ""
    instruction_set: str = ""
    threads: int = 0
    box_size: int | None = None
    segment_size: int | None = None
    #: With `closest=True`, the sum that the target moved to.
    closest: Fraction | None = None
    notes: list[str] = field(default_factory=list)
    estimate: float = 0.0
    prepare_time: float = 0.0
    solve_time: float = 0.0
    dominance_time: float = 0.0
    search_time: float = 0.0
    boxes_built: int = 0
    dominating_pairs: int = 0
    certificate_tests: int = 0
    splits: int = 0
    box_visits: int = 0
    probes: int = 0
    candidates: int = 0
    enumerated: int = 0
    tasks: int = 0


@dataclass(frozen=True)
class Estimate:
    """The plan for a count, and what it would take."""

    #: If all of its threads share the work evenly.
    seconds: float
    engine: str
    reason: str
    threads: int
    core_seconds: float
    #: About the most that one thread needs for partial sums and tables.
    bytes: int
    #: False if `count` would refuse it as too long.
    in_reach: bool


@dataclass(frozen=True)
class Comparisons:
    """A decision tree's answer and its sign tests, whose three phases add up to `total`."""

    found: bool
    #: A solution's positions, if there is one.
    witness: list[int] | None
    g: int
    max_terms: int
    differences: int
    box_visits: int
    total: int
    sort_input: int
    sort_differences: int
    search: int


class Table(NamedTuple):
    """A compiled table, for box size `g` and segment size `s`."""

    g: int
    s: int
    contours: int
    certificates: int
    bytes: int


class FloatWarning(UserWarning):
    """An exact search on floats may have missed solutions, since floats are rounded."""

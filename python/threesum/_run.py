"""One call's lists and options, and what happens around the solver's run."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from typing import Any

from . import _native
from ._numbers import (
    Column,
    Exact,
    Number,
    column,
    exact,
    fraction,
    is_float,
    is_rounded,
    is_short_decimal,
)
from ._options import Options, settings
from ._results import FloatWarning, Solution

_BINARY = "floats stand for their exact binary values, so 0.1 + 0.2 is not 0.3"
_has_warned = False


def warn_of_floats(remedies: str, stacklevel: int) -> None:
    """Says, once in a process, why an exact search on floats may have failed."""
    global _has_warned
    if not _has_warned:
        _has_warned = True
        warnings.warn(
            f"no sum is exactly the target, but {_BINARY}; try {remedies}",
            FloatWarning,
            stacklevel=stacklevel + 1,
        )


@contextmanager
def progress_bar(is_wanted: bool) -> Iterator[Callable[[float], None]]:
    if not is_wanted:
        yield lambda _: None
        return
    from tqdm.auto import tqdm

    with tqdm(total=1.0, bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:

        def show(share: float) -> None:
            bar.update(share - bar.n)

        yield show
        show(1.0)


class Run:
    def __init__(
        self, lists: Sequence[Iterable[Number]], targets: Iterable[Number] | None, options: Options
    ) -> None:
        if not lists:
            raise TypeError("expected one list of numbers, or one for each term")
        if targets is not None and options.get("target") is not None:
            raise ValueError("target and targets do not go together")
        checked = settings(options)
        self.options = options
        self.shown_notes = 0
        self.columns = [self._column(values) for values in lists]
        self.targets = None if targets is None else self._column(targets)
        checked["targets"] = None if self.targets is None else self.targets.native
        self.further: list[Column] = []
        checked["also"] = [self._further(*pair) for pair in options.get("also") or ()]
        self.question = _native.Question([one.native for one in self.columns], checked)

    def _column(self, values: Iterable[Number]) -> Column:
        return column(values).in_decimals() if self.options.get("decimal") else column(values)

    def _further(self, values: Iterable[Any], total: Number) -> tuple[list[_native.Values], Exact]:
        columns = [self._column(one) for one in (values if len(self.columns) > 1 else [values])]
        self.further += columns
        decimal = bool(self.options.get("decimal"))
        return [one.native for one in columns], exact(total, "in also", decimal)

    def solution(self, place: int, positions: list[int]) -> Solution:
        values = tuple(one.given[at] for one, at in zip(cycle(self.columns), positions))
        target = None if self.targets is None else self.targets.given[place]
        return Solution(values, tuple(positions), target)

    def show_notes(self) -> None:
        for note in self.question.notes()[self.shown_notes :]:
            self.shown_notes += 1
            warnings.warn(note, stacklevel=4)

    @contextmanager
    def progress(self) -> Iterator[Callable[[float], None]]:
        """What the native module calls now and then during a run."""
        with progress_bar(bool(self.options.get("progress"))) as show:

            def attend(share: float) -> None:
                self.show_notes()
                show(share)

            yield attend

    def finish(self, has_solution: bool) -> None:
        """Fills in the statistics, and gives the warnings that are due."""
        fields, stats = self.question.stats(), self.options.get("stats")
        if stats is not None:
            closest = fields["closest"]
            vars(stats).update(fields, closest=None if closest is None else fraction(closest))
        self.show_notes()
        floats = self._floats_to_hit_exactly()
        is_unsettled = self.options.get("decimal") is None
        if floats and not has_solution:
            warn_of_floats("decimal=True, tolerance= or closest=True", stacklevel=3)
        elif is_unsettled and all(map(is_short_decimal, floats)) and any(map(is_rounded, floats)):
            warnings.warn(
                f"solutions may be missing, since {_BINARY}; decimal=True takes them as they print",
                FloatWarning,
                stacklevel=3,
            )

    def _floats_to_hit_exactly(self) -> list[Any]:
        """A sample of the floats that count at their binary values, if the sum must be exact."""
        has_window = any(self.options.get(name) is not None for name in ("tolerance", "min", "max"))
        if has_window or self.options.get("closest") or self.options.get("decimal"):
            return []
        columns = self.columns if self.targets is None else [*self.columns, self.targets]
        floats = [value for one in (*columns, *self.further) for value in one.floats()]
        return [*floats, *filter(is_float, [self.options.get("target")])]

    def stream(self, limit: int | None) -> Generator[Solution, None, None]:
        stream, count = self.question.solutions(limit), 0
        try:
            with self.progress() as progress:
                while batch := stream.batch(progress):
                    for place, positions in batch:
                        count += 1
                        yield self.solution(place, positions)
        finally:
            stream.close()
        self.finish(count > 0 or limit == 0)

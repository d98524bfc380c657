"""Python's numbers and sequences, as the exact values that the solver takes."""

from __future__ import annotations

import operator
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, Union

from ._native import Values

Number = Union[int, float, Decimal, Fraction, str]
#: Whether it is negative, and the bytes of its numerator and denominator, lowest first.
Ratio = tuple[bool, bytes, bytes]
Exact = Union[int, str, Ratio]

_INT64 = range(-(2**63), 2**63)
#: So many values of a list tell what its floats are like.
_SAMPLE = 200
#: A computed float has 15 to 17 digits, and one of 32 bits half as many.
_TYPED_DIGITS = 13


def _ratio(numerator: int, denominator: int) -> Ratio:
    def to_bytes(value: int) -> bytes:
        return value.to_bytes((value.bit_length() + 7) // 8, "little")

    return numerator < 0, to_bytes(abs(numerator)), to_bytes(denominator)


def fraction(ratio: Ratio) -> Fraction:
    is_negative, numerator, denominator = ratio
    size = Fraction(int.from_bytes(numerator, "little"), int.from_bytes(denominator, "little"))
    return -size if is_negative else size


def is_float(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, Rational)


def is_missing(value: object) -> bool:
    pandas, masked = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    return (
        value is None
        or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
        or (masked is not None and value is masked.masked)
    )


def exact(value: Any, where: str, decimal: bool = False) -> Exact:
    """`value` for the solver, with `decimal` a float as it prints. `where` names it in an error."""
    if is_missing(value):
        raise ValueError(f"{where}, the value is missing")
    if isinstance(value, (str, Decimal)):
        # As text, a huge exponent is refused before any power of ten is worked out.
        return str(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        numerator, denominator = operator.index(value.numerator), operator.index(value.denominator)
    elif is_float(value):
        try:
            numerator, denominator = value.as_integer_ratio()
        except (OverflowError, ValueError):
            raise ValueError(f"{where}, {value} is not a finite number") from None
        if decimal:
            return str(value)
    else:
        raise TypeError(f"{where}, expected a number, not {type(value).__name__}")
    return numerator if denominator == 1 and numerator in _INT64 else _ratio(numerator, denominator)


@dataclass(frozen=True)
class Column:
    """One list: as the solver takes it, and as the caller's own objects by position."""

    native: Values
    given: Sequence[Any]
    has_floats: bool

    def floats(self) -> list[Any]:
        """An even sample of its floats."""
        stride = len(self.given) // _SAMPLE + 1
        return list(filter(is_float, self.given[::stride])) if self.has_floats else []

    def in_decimals(self) -> Column:
        """The same list, with each float as the decimal that it prints as."""
        if not self.has_floats:
            return self
        numbers = [
            str(one) if isinstance(one, float) else exact(one, "", True) for one in self.given
        ]
        return Column(Values.from_numbers(numbers), self.given, False)


def is_short_decimal(value: Any) -> bool:
    """Whether a float prints with so few digits that it was typed, and not computed."""
    digits = len(Decimal(str(value)).normalize().as_tuple().digits)
    return digits <= (_TYPED_DIGITS if isinstance(value, float) else _TYPED_DIGITS // 2)


def is_rounded(value: Any) -> bool:
    """Whether a float differs from the decimal that it prints as."""
    return Fraction(*value.as_integer_ratio()) != Fraction(str(value))


def column(values: Iterable[Number]) -> Column:
    if isinstance(values, (str, bytes, bytearray, Mapping)) or not isinstance(values, Iterable):
        raise TypeError(f"expected an iterable of numbers, not {type(values).__name__}")
    numpy = sys.modules.get("numpy")
    if numpy is not None and hasattr(values, "__array__"):
        return _from_array(numpy, values)
    return _from_objects(list(values))


def _from_objects(given: list[Any]) -> Column:
    kinds = set(map(type, given))
    if kinds == {float}:
        return Column(Values.from_bytes(array("d", given).tobytes(), "f"), given, True)
    if kinds == {int} and min(given) in _INT64 and max(given) in _INT64:
        return Column(Values.from_bytes(array("q", given).tobytes(), "i"), given, False)
    numbers = [exact(value, f"at position {position}") for position, value in enumerate(given)]
    return Column(Values.from_numbers(numbers), given, any(map(is_float, given)))


def _from_array(numpy: Any, values: Any) -> Column:
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"expected an array of one dimension, not {values.ndim}")
    # Converting would drop a mask, and would turn integers beside a missing value into floats.
    missing = values.isna() if hasattr(values, "isna") else getattr(values, "mask", False)
    if numpy.any(missing):
        raise ValueError(
            f"at position {numpy.argmax(numpy.asarray(missing))}, the value is missing"
        )
    # A copy, so that later changes to the caller's array do not show in the solutions.
    given = numpy.array(values, dtype=getattr(getattr(values, "dtype", None), "numpy_dtype", None))
    kind = given.dtype.kind
    if kind in "iuf" and given.dtype.itemsize <= 8:
        words = given.astype(f"={kind}8", copy=False).tobytes()
        return Column(Values.from_bytes(words, kind), given, kind == "f")
    if kind in "fOUT":
        return _from_objects(list(given))
    raise TypeError(f"expected an array of numbers, not of {given.dtype}")

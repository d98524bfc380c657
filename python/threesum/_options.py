"""The keyword arguments, checked and put in the form that the native module reads."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypedDict

from ._numbers import Exact, Number, exact
from ._results import Stats


class Options(TypedDict, total=False):
    """The command line's long flags, with `_` for `-`. `None` stands for the default."""

    k: int | range | Literal["any"] | None
    target: Number | None
    coefficients: Iterable[Number] | None
    #: A number, or a share of the target such as "0.1%" or "5ppm".
    tolerance: Number | None
    min: Number | None
    max: Number | None
    #: Whether a float stands for the decimal that it prints as, and not for its binary value.
    decimal: bool | None
    closest: bool
    repeat: bool
    unique: bool
    nontrivial: bool
    first: bool
    #: How many copies each value stands for.
    quantity: Iterable[int] | None
    #: Further columns, each with the sum that the same positions must make in it. With a list for
    #: each term, a column is as many lists.
    also: Iterable[tuple[Iterable[Any], Number]] | None
    modulus: Number | None
    engine: str | None
    instruction_set: str | None
    portable: bool
    box_size: int | None
    segment_size: int | None
    tile_size: int | None
    leaf_size: int | None
    threads: int | None
    #: Bytes, or a size such as "512MiB".
    memory_limit: int | str | None
    #: Part I of N, from 1, as (I, N) or "I/N".
    shard: tuple[int, int] | str | None
    progress: bool
    stats: Stats | None


_SHARES = {"%": "1e-2", "‰": "1e-3", "ppm": "1e-6", "ppb": "1e-9"}


def natural(value: Any, name: str, bits: int = 64) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be from 0 to 2**{bits} - 1, not {value}")
    return operator.index(value)


def term_range(k: object, name: str) -> tuple[int, int | None] | None:
    """The fewest and the most terms, if `k` is a range or "any"."""
    if isinstance(k, str):
        if k != "any":
            raise ValueError(f'{name} must be an integer, a range or "any", not {k!r}')
        return 1, None
    if isinstance(k, range):
        if k.step != 1 or not k:
            raise ValueError(f"{name} must be a range in steps of 1 that is not empty, not {k}")
        return natural(k[0], name), natural(k[-1], name)
    return None


def _terms(k: object) -> dict[str, object]:
    ends = term_range(k, "k")
    return {"k": None if k is None or ends else natural(k, "k"), "k_range": ends}


def tolerance_of(tolerance: Number | None, decimal: bool) -> tuple[Exact, str | None] | None:
    """Its amount and, for a share of the target, its unit. Texts are left to the solver's checks."""
    for ending, unit in _SHARES.items():
        if isinstance(tolerance, str) and tolerance.strip().endswith(ending):
            return tolerance.strip().removesuffix(ending), unit
    return None if tolerance is None else (exact(tolerance, "in tolerance", decimal), None)


def _quantities(quantities: Iterable[Any]) -> list[int]:
    if isinstance(quantities, (str, bytes, bytearray)):
        raise TypeError("quantity is a sequence beside the numbers, not the name of a column")

    def whole(quantity: Any, position: int) -> int:
        name = f"the quantity at position {position}"
        if isinstance(quantity, (float, Decimal, Fraction)):
            if not math.isfinite(quantity) or quantity != int(quantity):
                raise ValueError(f"{name} must be a whole number, not {quantity}")
            quantity = int(quantity)
        return natural(quantity, name)

    return [whole(quantity, position) for position, quantity in enumerate(quantities)]


def _bytes(size: int | str) -> int:
    if not isinstance(size, str):
        return natural(size, "memory_limit")
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?", size.strip().lower())
    if match is None:
        raise ValueError(f'memory_limit must be a size such as "512MiB", not {size!r}')
    power = " kmgt".index(match[2] or " ")
    return natural(int(Fraction(match[1]) * (1024 if match[3] else 1000) ** power), "memory_limit")


def _shard(shard: tuple[int, int] | str) -> tuple[int, ...]:
    parts = [int(part) for part in shard.split("/")] if isinstance(shard, str) else list(shard)
    if len(parts) != 2:
        raise ValueError(f'shard must be (I, N) or "I/N", not {shard!r}')
    return tuple(natural(part, "shard", bits=32) for part in parts)


def settings(options: Options) -> dict[str, object]:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    if options.get("portable") and options.get("instruction_set") not in (None, "portable"):
        raise ValueError("portable=True does not go with another instruction_set")
    decimal = bool(options.get("decimal"))
    checked = _terms(options.get("k"))
    checked["tolerance"] = tolerance_of(options.get("tolerance"), decimal)
    quantities = options.get("quantity")
    checked["quantity"] = None if quantities is None else _quantities(quantities)
    for name in ("target", "min", "max", "modulus"):
        number = options.get(name)
        checked[name] = None if number is None else exact(number, f"in {name}", decimal)
    for name in ("box_size", "segment_size", "tile_size", "leaf_size", "threads"):
        size = options.get(name)
        checked[name] = None if size is None else natural(size, name)
    for name in ("closest", "repeat", "unique", "nontrivial", "first"):
        checked[name] = bool(options.get(name))
    coefficients, limit, shard = (
        options.get("coefficients"),
        options.get("memory_limit"),
        options.get("shard"),
    )
    if isinstance(coefficients, str):
        coefficients = coefficients.split(",")
    if coefficients is not None:
        checked["coefficients"] = [exact(one, "in coefficients", decimal) for one in coefficients]
    default_set = "portable" if options.get("portable") else "auto"
    return {
        "coefficients": None,
        **checked,
        "engine": options.get("engine") or "auto",
        "instruction_set": options.get("instruction_set") or default_set,
        "memory_limit": None if limit is None else _bytes(limit),
        "shard": None if shard is None else _shard(shard),
    }

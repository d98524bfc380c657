"""The keyword arguments, checked and put in the form that the native module reads."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, TypedDict

from ._numbers import Number, exact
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
    closest: bool
    repeat: bool
    unique: bool
    engine: str | None
    instruction_set: str | None
    portable: bool
    box_size: int | None
    segment_size: int | None
    tile_size: int | None
    threads: int | None
    #: Bytes, or a size such as "512MiB".
    memory_limit: int | str | None
    #: Part I of N, from 1, as (I, N) or "I/N".
    shard: tuple[int, int] | str | None
    progress: bool
    stats: Stats | None


_SHARES = {"%": 100, "‰": 1000, "ppm": 10**6, "ppb": 10**9}


def natural(value: Any, name: str, bits: int = 64) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    if not 0 <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be from 0 to 2**{bits} - 1, not {value}")
    return operator.index(value)


def _terms(k: object) -> dict[str, object]:
    if isinstance(k, str):
        if k != "any":
            raise ValueError(f'k must be an integer, a range or "any", not {k!r}')
        return {"k": None, "k_range": (1, None)}
    if isinstance(k, range):
        if k.step != 1 or not k:
            raise ValueError(f"k must be a range in steps of 1 that is not empty, not {k}")
        return {"k": None, "k_range": (natural(k[0], "k"), natural(k[-1], "k"))}
    return {"k": None if k is None else natural(k, "k"), "k_range": None}


def _tolerance(tolerance: Number | None) -> dict[str, object]:
    for ending, parts in _SHARES.items():
        if isinstance(tolerance, str) and tolerance.strip().endswith(ending):
            share = Fraction(tolerance.strip().removesuffix(ending)) / parts
            return {"tolerance": None, "relative_tolerance": exact(share, "in tolerance")}
    absolute = None if tolerance is None else exact(tolerance, "in tolerance")
    return {"tolerance": absolute, "relative_tolerance": None}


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
    checked = {**_terms(options.get("k")), **_tolerance(options.get("tolerance"))}
    for name in ("target", "min", "max"):
        number = options.get(name)
        checked[name] = None if number is None else exact(number, f"in {name}")
    for name in ("box_size", "segment_size", "tile_size", "threads"):
        size = options.get(name)
        checked[name] = None if size is None else natural(size, name)
    for name in ("closest", "repeat", "unique"):
        checked[name] = bool(options.get(name))
    coefficients, limit, shard = (
        options.get("coefficients"),
        options.get("memory_limit"),
        options.get("shard"),
    )
    if isinstance(coefficients, str):
        coefficients = coefficients.split(",")
    if coefficients is not None:
        checked["coefficients"] = [exact(one, "in coefficients") for one in coefficients]
    default_set = "portable" if options.get("portable") else "auto"
    return {
        "coefficients": None,
        **checked,
        "engine": options.get("engine") or "auto",
        "instruction_set": options.get("instruction_set") or default_set,
        "memory_limit": None if limit is None else _bytes(limit),
        "shard": None if shard is None else _shard(shard),
    }

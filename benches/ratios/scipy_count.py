"""Counts zero-sum triples of distinct integers with NumPy and SciPy, as a yardstick.

Prints the count, and on standard error the seconds it took after the imports.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.signal import fftconvolve


def count_triples(values: NDArray[np.int64]) -> int:
    reach = int(np.abs(values).max())
    histogram = np.bincount(values + reach, minlength=2 * reach + 1).astype(np.float64)
    pair_sums = fftconvolve(histogram, histogram)
    ordered = int(np.rint(pair_sums[2 * reach - values]).sum())
    halves = values[2 * np.abs(values) <= reach]
    with_a_repeat = int(histogram[reach - 2 * halves].sum())
    return (ordered - 3 * with_a_repeat + 2 * int(histogram[reach])) // 6


def main() -> None:
    started = time.perf_counter()
    print(count_triples(np.loadtxt(sys.argv[1], dtype=np.int64)))
    print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    main()

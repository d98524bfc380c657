"""Counts with the Python package on one thread.

Prints the count, and on standard error the seconds that the call took.
"""

import sys
import time

import numpy as np

import threesum


def main() -> None:
    values = np.loadtxt(sys.argv[1], dtype=np.int64)
    started = time.perf_counter()
    print(threesum.count(values, threads=1))
    print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    main()

"""Matches with the dpss package, as a yardstick: VALUES TARGETS SECONDS.

Prints how many targets it matches with up to three values each, or 0 if it does not end in time.
Standard error gets the seconds that it took.
"""

import sys
import time
from multiprocessing import Pool, TimeoutError
from pathlib import Path

import dpss


def matched(values: list[int], targets: list[int]) -> int:
    answers = dpss.sequence_matcher(values, targets, 3, 1, 1, False, False)
    return max((len(matches) for matches, _, _ in answers), default=0)


def main() -> None:
    lists = [[int(word) for word in Path(name).read_text().split()] for name in sys.argv[1:3]]
    with Pool(1) as pool:
        started = time.perf_counter()
        try:
            print(pool.apply_async(matched, lists).get(float(sys.argv[3])))
        except TimeoutError:
            print(0)
        print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    main()

"""Decides subset sum with a big integer as a bit set, as a yardstick: FILE TARGET [--cut].

Prints the answer, and on standard error the seconds it took.
"""

import sys
import time
from pathlib import Path


def is_reachable(amounts: list[int], target: int, cuts: bool) -> bool:
    reachable, up_to_target = 1, (2 << target) - 1
    for amount in amounts:
        reachable |= reachable << amount
        if cuts:
            reachable &= up_to_target
    return bool(reachable >> target & 1)


def main() -> None:
    started = time.perf_counter()
    amounts = [int(word) for word in Path(sys.argv[1]).read_text().split()]
    print(is_reachable(amounts, int(sys.argv[2]), "--cut" in sys.argv))
    print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    main()

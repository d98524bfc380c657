"""Lists subsets with the dpss package, as a yardstick: FILE TARGET MOST_TERMS.

Prints them as threesum does, and on standard error the seconds it took after the imports.
"""

import sys
import time
from pathlib import Path

import dpss


def main() -> None:
    started = time.perf_counter()
    amounts = [int(word) for word in Path(sys.argv[1]).read_text().split()]
    for subset in dpss.find_subset(amounts, int(sys.argv[2]), int(sys.argv[3])):
        print(*sorted(subset))
    print(time.perf_counter() - started, file=sys.stderr)


if __name__ == "__main__":
    main()

"""Holds a new binary to a released one's commands, flags and output: RELEASED NEW."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator

NUMBERS = "examples/numbers.txt"
LEDGER = "--column amount --label invoice examples/ledger.csv"
PAYMENTS = "--column amount --group-by customer examples/invoices.csv examples/payments.csv"
ENGINES = ["auto", "quadratic", "gronlund-pettie", "gold-sharir", "fingerprint", "convolution"]

# Each must give the same status and the same lines, in any order. Every `find` has one solution.
SAME_LINES = [
    *(f"{verb} --engine {engine} {NUMBERS}" for verb in ("count", "list") for engine in ENGINES),
    f"count -k 5 --target -7 --repeat --unique --portable --threads 2 {NUMBERS}",
    f"list --coefficients 1,0.5,-2 --tolerance 1/2 --memory-limit 1MiB {NUMBERS}",
    f"count --box-size 3 --segment-size 4 --tile-size 2 --shard 1/1 {NUMBERS} {NUMBERS} {NUMBERS}",
    f"find --target 1650.39 {LEDGER}",
    f"find --target 0.001 --decimal-point --layout table --delimiter , {LEDGER}",
    f"count --skip-lines 1 --keep-count --no-comments --encoding utf-8 {NUMBERS}",
    f"count --terms 0 {NUMBERS}",
    "count no-such-file",
    "generate clusters -n 50 --seed 3",
    f"list -k ..4 --target 100 {NUMBERS}",
    f"count -k any --closest --target 300 --max 300 {NUMBERS}",
    f"count --min -5 --max 5 --instruction-set portable {NUMBERS}",
    f"count -k 2 --targets {NUMBERS} {NUMBERS}",
    f"count -k 1 --targets examples/ledger.csv {LEDGER}",
    "list -k 1 --min -1e9 --label Date --skip-totals --sheet 1 tests/data/ledger.xls",
    "list -k 1 --min -1e9 --label Date tests/data/ledger.ods",
    f"match {PAYMENTS}",
    f"match --csv --label invoice=reference --tolerance 0.05 {PAYMENTS}",
    "tables",
]
# Each must give the same JSON, or JSON with more fields.
SAME_JSON = [
    f"count --json {NUMBERS}",
    f"find --json --target 0.001 {NUMBERS}",
    f"find --json --target 1650.39 {LEDGER}",
    f"list --json --limit 5 --target 1650.39 {LEDGER}",
    f"comparisons --json --tree gronlund-pettie --seed 1 --plain-sort {NUMBERS}",
    f"match --json --date date --days 0..30 --target-terms ..2 {PAYMENTS}",
    "tables --json",
]


def run(binary: str, command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([binary, *command.split()], capture_output=True, text=True, check=False)


def keeps(old: object, new: object) -> bool:
    if isinstance(old, dict) and isinstance(new, dict):
        return all(name in new and keeps(value, new[name]) for name, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(keeps, old, new))
    return type(old) is type(new) and old == new


def sweep_row(row: str) -> list[str]:
    cells = row.split(",")
    return cells if cells[0] == "tree" else [cells[place] for place in (0, 1, 2, 4, 6, 7, 8)]


def breaks(released: str, new: str) -> Iterator[str]:
    def both(command: str) -> list[subprocess.CompletedProcess[str]]:
        return [run(binary, command) for binary in (released, new)]

    for command in SAME_LINES:
        old, now = ((ran.returncode, sorted(ran.stdout.splitlines())) for ran in both(command))
        if old != now:
            yield f"`{command}` gave {old}, and now gives {now}"
    for command in SAME_JSON:
        if not keeps(*(json.loads(ran.stdout) for ran in both(command))):
            yield f"`{command}` lost or changed a field"
    # A better prediction takes fewer tests to sort the differences, so those columns may change.
    rows = (ran.stdout.splitlines() for ran in both("sweep --from 16 --to 32"))
    old_rows, new_rows = ([sweep_row(row) for row in table] for table in rows)
    if old_rows != new_rows:
        yield f"`sweep` gave {old_rows}, and now gives {new_rows}"
    subcommands = re.findall(r"^  ([a-z]+)  ", run(released, "--help").stdout, re.MULTILINE)
    if "count" not in subcommands:
        yield "the released commands could not be listed"
    named = [(f"help {name}", r"(?<![\w-])--?[a-z][a-z-]*") for name in subcommands]
    named.append((f"count --stats --engine gold-sharir {NUMBERS}", r"(?m)^[a-z ]+:"))
    for command, pattern in named:
        before, after = (set(re.findall(pattern, ran.stdout + ran.stderr)) for ran in both(command))
        yield from (f"`{command}` no longer has `{name}`" for name in sorted(before - after))


def main() -> None:
    found = list(breaks(sys.argv[1], sys.argv[2]))
    if found:
        sys.exit("\n".join(found))
    print("ok: the released commands, flags and fields")


if __name__ == "__main__":
    main()

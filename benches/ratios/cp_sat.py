"""OR-Tools' CP-SAT on one thread, as a yardstick.

FILE most CAPACITY SECONDS   prints the largest sum within the capacity
FILE fewest TARGET SECONDS   prints the fewest values that make the target
FILE match TARGETS SECONDS   prints how many targets it matches with up to three values each
FILE split SUMS SECONDS      prints how many rows of a table make these sums, one in each column

All but `match` print `open` if that is not proved in time. Standard error gets the solver's seconds.
"""

import sys
from collections import defaultdict
from itertools import combinations
from pathlib import Path

from ortools.sat.python import cp_model


def read(name: str) -> list[int]:
    return [int(word) for word in Path(name).read_text().split()]


def add_matching(model: cp_model.CpModel, values: list[int], targets: list[int]) -> None:
    pairs: dict[int, list[tuple[int, ...]]] = defaultdict(list)
    for pair in combinations(range(len(values)), 2):
        pairs[values[pair[0]] + values[pair[1]]].append(pair)
    users: dict[tuple[str, int], list[cp_model.IntVar]] = defaultdict(list)
    chosen = []
    for place, target in enumerate(targets):
        candidates = [(one,) for one, value in enumerate(values) if value == target] + pairs[target]
        for last, value in enumerate(values):
            candidates += [
                (*pair, last) for pair in pairs.get(target - value, []) if pair[1] < last
            ]
        for candidate in candidates:
            chosen.append(model.new_bool_var(""))
            for row in [("target", place), *(("value", one) for one in candidate)]:
                users[row].append(chosen[-1])
    for rivals in users.values():
        model.add_at_most_one(rivals)
    model.maximize(sum(chosen))


def main() -> None:
    file, question, goal, seconds = sys.argv[1:]
    values, model = read(file), cp_model.CpModel()
    sums = goal.split(",")
    taken = [model.new_bool_var("") for _ in values[:: len(sums)]]
    total = cp_model.LinearExpr.weighted_sum(taken, values[:: len(sums)])
    if question == "match":
        add_matching(model, values, read(goal))
    elif question == "split":
        for column, wanted in enumerate(sums):
            cells = values[column :: len(sums)]
            model.add(cp_model.LinearExpr.weighted_sum(taken, cells) == int(wanted))
    elif question == "most":
        model.add(total <= int(goal))
        model.maximize(total)
    else:
        model.add(total == int(goal))
        model.minimize(sum(taken))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(seconds)
    is_proved = solver.solve(model) == cp_model.OPTIMAL
    if question == "match":
        print(round(solver.objective_value))
    elif is_proved:
        print(solver.value(total if question == "most" else sum(taken)))
    else:
        print("open")
    print(solver.wall_time, file=sys.stderr)


if __name__ == "__main__":
    main()

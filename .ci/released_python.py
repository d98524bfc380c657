"""Holds the installed package's names, parameters and fields to a released one's: RELEASED_SOURCES."""

import ast
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path

import threesum


def lost(sources: Path) -> Iterator[str]:
    modules = [ast.parse(path.read_text()) for path in sources.glob("*.py")]
    statements = [statement for module in modules for statement in module.body]
    [exported] = [
        ast.literal_eval(statement.value)
        for statement in statements
        if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "__all__"
    ]
    yield from (name for name in exported if name not in threesum.__all__)
    for old in statements:
        if isinstance(old, ast.FunctionDef) and old.name in exported:
            before = [parameter.arg for parameter in old.args.args + old.args.kwonlyargs]
            now = list(inspect.signature(getattr(threesum, old.name)).parameters)
        elif isinstance(old, ast.ClassDef) and old.name in exported:
            before = [ast.unparse(one.target) for one in old.body if isinstance(one, ast.AnnAssign)]
            now = list(getattr(getattr(threesum, old.name), "__annotations__", {}))
        else:
            continue
        yield from (f"{old.name}.{name}" for name in before if name not in now)


def main() -> None:
    if names := sorted(set(lost(Path(sys.argv[1])))):
        sys.exit(f"no longer there: {', '.join(names)}")
    print("ok: the released package's names, parameters and fields")


if __name__ == "__main__":
    main()

"""Holds the crate's public API to a released one's: RELEASED_DIRECTORY NEW_DIRECTORY.

Each API is turned into facts, such as a function's signature or an exhaustive enum's variants, from
rustdoc's JSON. Every released fact must still hold.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any


def cargo(crate: Path, *arguments: str) -> str:
    # Rustdoc's JSON is unstable, and this variable lets a stable compiler write it.
    environment = {**os.environ, "RUSTC_BOOTSTRAP": "threesum"}
    command = ["cargo", *arguments]
    return subprocess.check_output(command, cwd=crate, env=environment, text=True)


def shape(node: Json) -> Json:
    """`node` without what a caller cannot see: ids, private module paths and argument names."""
    if isinstance(node, list):
        return [shape(part) for part in node]
    if not isinstance(node, dict):
        return node
    kept = {key: value for key, value in node.items() if key not in ("id", "has_body", "const")}
    if "path" in kept:
        kept["path"] = kept["path"].split("::")[-1]
    if "is_c_variadic" in kept:
        kept["inputs"] = [kind for _, kind in kept["inputs"]]
    return {key: shape(value) for key, value in kept.items()}


class Api:
    def __init__(self, rustdoc: Json) -> None:
        self.items: dict[int, Json] = {int(key): item for key, item in rustdoc["index"].items()}

    def facts(self, item: Json, path: str) -> Iterator[str]:
        [(kind, inner)] = item["inner"].items()
        if kind == "impl":
            yield from self.impl_facts(inner, path)
            return
        if kind == "use":
            yield from self.facts({**self.items[inner["id"]], "name": inner["name"]}, path)
            return
        path = f"{path}::{item['name']}"
        yield f"{path} is a {kind}"
        members, is_closed = self.members(kind, inner)
        if kind in ("module", "struct", "enum", "variant", "trait"):
            yield f"{path} has the generics {shape(inner.get('generics'))}"
            yield f"{path} has the bounds {shape(inner.get('bounds'))}"
        else:
            yield f"{path} has the type {shape(inner)}"
        if is_closed and "non_exhaustive" not in str(item["attrs"]):
            # A caller may name every variant or field, or implement every required method.
            required = [one for one in members if not self.has_default(one)]
            yield f"{path} has exactly {[self.items[one]['name'] for one in required]}"
        for member in members + (inner["impls"] if kind in ("struct", "enum") else []):
            yield from self.facts(self.items[member], path)

    def has_default(self, member: int) -> bool:
        return bool(self.items[member]["inner"].get("function", {}).get("has_body"))

    @staticmethod
    def members(kind: str, inner: Json) -> tuple[list[int], bool]:
        """An item's public parts, and whether a caller can rely on there being no others."""
        if kind in ("module", "trait"):
            return inner["items"], kind == "trait"
        if kind == "enum":
            return inner["variants"], True
        if kind not in ("struct", "variant"):
            return [], False
        if isinstance(inner["kind"], str):
            return [], True
        [fields] = inner["kind"].values()
        if isinstance(fields, list):
            return [field for field in fields if field is not None], None not in fields
        return fields["fields"], not fields["has_stripped_fields"]

    def impl_facts(self, impl: Json, path: str) -> Iterator[str]:
        if impl["trait"] is None:
            for member in impl["items"]:
                yield from self.facts(self.items[member], path)
        elif not impl["is_negative"] and impl["blanket_impl"] is None:
            yield f"{path}: {shape(impl['for'])} implements {shape(impl['trait'])}"


def facts(crate: Path) -> set[str]:
    metadata = json.loads(cargo(crate, "metadata", "--no-deps", "--format-version", "1"))
    features = metadata["packages"][0]["features"]
    json_flags = ["-Z", "unstable-options", "--output-format", "json"]
    cargo(crate, "rustdoc", "--quiet", "--locked", "--lib", "--all-features", "--", *json_flags)
    written = Path(metadata["target_directory"], "doc", "threesum.json")
    rustdoc = json.loads(written.read_text())
    written.unlink()
    api = Api(rustdoc)
    return {
        *api.facts(api.items[rustdoc["root"]], ""),
        *(f"{name} is a feature" for name in features if not name.startswith("_")),
        *(
            f"the feature {name} turns on {other}"
            for name, others in features.items()
            for other in others
            if other in features and "_" not in (name[0], other[0])
        ),
    }


def main() -> None:
    released, new = (facts(Path(directory)) for directory in sys.argv[1:3])
    if lost := sorted(released - new):
        sys.exit("\n".join(f"no longer true: {fact}" for fact in lost))
    print(f"ok: {len(released)} facts about the released API still hold")


if __name__ == "__main__":
    main()

# The step of `run` that checks the Python package.

check_python() {
    need python3-venv
    snapshot
    local -r tools="$scratch/tools/bin" dist="$scratch/dist"
    python3 -m venv "$scratch/tools"
    "$tools/pip" install -q maturin
    export CARGO_TARGET_DIR="$root/target/python"
    cd python
    cargo fmt --check
    cargo clippy --locked --all-targets -- -D warnings
    "$tools/maturin" build --release --locked --out "$dist"
    "$tools/maturin" sdist --out "$dist"
    local -ra wheel=("$dist"/*abi3*.whl)
    "$tools/pip" install -q "${wheel[0]}[test]"
    "$tools/ruff" check --config pyproject.toml "$root"
    "$tools/ruff" format --check --config pyproject.toml . ../benches ../.ci
    "$tools/mypy"
    # From elsewhere, so that the tests import what was installed.
    cd "$scratch"
    "$tools/pytest" -q "$root/python/tests"
    # What worked with the released package still does. One test there holds a wrong result, which has been
    # corrected: that 0.10 and 0.20 do not match 0.30.
    extract_release
    "$tools/pytest" -q -p no:cacheprovider "$scratch"/released/python/tests/test_{answers,matching}.py \
        -k "not test_floats_that_do_not_match_get_the_hint"
    "$tools/python" "$root/.ci/released_python.py" "$scratch/released/python/threesum"
    expect "licence texts in the wheel" 2 "$("$tools/python" -m zipfile -l "${wheel[0]}" | grep -c licenses/LICENSE-)"

    build_quickly
    export MATURIN_PEP517_ARGS="--profile dev"
    local -r count='import sys, threesum; print(threesum.count(map(int, sys.stdin)))'
    local source
    for source in "${wheel[0]}" "$dist"/*.tar.gz "git+file://$scratch/repository#subdirectory=python"; do
        python3 -m venv --clear fresh
        fresh/bin/pip install -q --no-cache-dir "$source"
        expect "8Kints from $source" "${published[8]}" "$(fresh/bin/python -c "$count" <"$algs4/8Kints.txt")"
    done
}

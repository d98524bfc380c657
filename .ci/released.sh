# The step of `run` that fails if something released no longer works.

# The latest release. Each release keeps all that the one before it promised.
declare -r release=0ee5ff3

extract_release() {
    [[ -d "$scratch/released" ]] && return
    git -C "$root" cat-file -e "$release^{commit}" || git -C "$root" fetch --unshallow
    mkdir "$scratch/released"
    git -C "$root" archive "$release" | tar -x -m -C "$scratch/released"
}

# The step for the Python package holds that to the release.
check_released() {
    need python3
    extract_release
    cargo build --release
    build_quickly
    cargo install -q --locked --debug --root "$scratch/old" --path "$scratch/released"
    python3 .ci/released_output.py "$scratch/old/bin/threesum" "$threesum"
    python3 .ci/released_api.py "$scratch/released" "$root"
}

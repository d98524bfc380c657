# The step of `run` that fails if something released no longer works.

# The latest release. Each release keeps all that the one before it promised.
declare -r release=035f82b

check_released() {
    need python3
    git cat-file -e "$release^{commit}" || git fetch --unshallow
    mkdir "$scratch/released"
    git archive "$release" | tar -x -m -C "$scratch/released"
    cargo build --release
    build_quickly
    cargo install -q --locked --debug --root "$scratch/old" --path "$scratch/released"
    python3 .ci/released_output.py "$scratch/old/bin/threesum" "$threesum"
    python3 .ci/released_api.py "$scratch/released" "$root"
}

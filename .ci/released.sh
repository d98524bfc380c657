# The step of `run` that fails if something released no longer works.

# The latest release. Each release keeps all that the one before it promised.
declare -r release=035f82b

check_released() {
    need python3 cmake
    git cat-file -e "$release^{commit}" || git fetch --unshallow
    mkdir "$scratch/released"
    git archive "$release" | tar -x -m -C "$scratch/released"
    cargo build --release
    build_quickly
    cargo install -q --locked --debug --root "$scratch/old" --path "$scratch/released"
    python3 .ci/released_output.py "$scratch/old/bin/threesum" "$threesum"
    cargo semver-checks --version || cargo install -q --locked --debug cargo-semver-checks
    # Before 1.0 the tool would take a minor release as free to break, so it is told that this is a patch.
    cargo semver-checks --baseline-root "$scratch/released" --release-type patch --all-features
}

# The steps of `run` that fail if something released no longer works.

# The latest release. Each release keeps all that the one before it promised.
declare -r release=d622373

extract_release() {
    [[ -d "$scratch/released" ]] && return
    git -C "$root" cat-file -e "$release^{commit}" || git -C "$root" fetch --unshallow
    mkdir "$scratch/released"
    git -C "$root" archive "$release" | tar -x -m -C "$scratch/released"
}

version_in() {
    sed -n 's/^version = "\(.*\)"$/\1/p' "$1/Cargo.toml"
}

# Saved shard counts are keyed on the version, so other code must never pass for the release.
check_version() {
    extract_release
    local -r version="$(version_in .)" released="$(version_in "$scratch/released")"
    expect "the Python package's version" "$version" "$(version_in python)"
    expect "the page's version" "$version" "$(version_in web)"
    git diff --quiet "$release" -- Cargo.toml Cargo.lock build.rs src tables python web && return
    # Cargo takes 0.1.1 for 0.1.0 and 1.1.0 for 1.0.0, but not 0.2.0 for 0.1.0.
    local -r series="$(grep -oE '^(0\.)?[0-9]+\.' <<<"$released")"
    if [[ "$version" != "$series"* ]] || printf '%s\n' "$version" "$released" | sort --check=quiet --version-sort; then
        echo "FAILED: the source differs from $released, so its version must be a later ${series}x, and not $version" >&2
        exit 1
    fi
    echo "ok: $version follows $released"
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

# The steps of `run` that check the crate.

check_lints() {
    cargo fmt --version || rustup component add rustfmt
    cargo clippy --version || rustup component add clippy
    cargo fmt --check
    cargo check --locked
    cargo clippy --all-targets -- -D warnings
    cargo clippy --all-targets --all-features -- -D warnings
    cargo clippy --all-targets --no-default-features -- -D warnings
    for features in g2 g5 input archives workbooks _commands; do
        cargo clippy --no-default-features --features "$features" -- -D warnings
    done
    RUSTDOCFLAGS="-D warnings" cargo doc --no-deps
}

# The property tests try every instruction set that the machine has.
check_tests() {
    cargo test
    expect "progressions" "9 progressions" "$(cargo run -q --example progressions | sed -n 1p)"
    expect "collinear triples" 2 "$(cargo run -q --example collinear | wc -l)"
}

# Every table with the 64-byte kernels, then no table at all.
check_features() {
    cargo test --no-default-features --features g2,g3,g4,g5,g6,s1,s3,s4,avx512-model \
        --test suite -- tables:: boxes:: sweeps:: engines:: questions:: large:: methods::meeting equal_sums:: order::
    build_quickly
    cargo test --no-default-features --test suite -- tables:: boxes:: numbers::
}

check_published() {
    expect "the README's run command" 5 "$(cargo run --release -- count examples/numbers.txt)"
    local set thousands engine got
    for set in portable ssse3 neon avx2 avx512; do
        if ! got="$("$threesum" count --instruction-set "$set" examples/numbers.txt 2>&1)"; then
            echo "skipped: $got"
            continue
        fi
        for thousands in "${!published[@]}"; do
            for engine in auto quadratic gronlund-pettie gold-sharir fingerprint convolution; do
                got="$("$threesum" count --instruction-set "$set" --engine "$engine" "$algs4/${thousands}Kints.txt")"
                expect "${thousands}Kints, $engine on $set" "${published[$thousands]}" "$got"
            done
        done
    done
}

# The manual's GNU parallel recipe: after a crash, on a changed input, and past 2^64.
check_recipe() {
    need parallel perl
    cargo build --release
    sed -n '/^```sh parallel$/,/^```$/p' docs/shards.md | sed '1d;$d' >"$scratch/recipe.sh"
    cd "$scratch"
    PATH="$(dirname "$threesum"):$PATH"
    cat "$algs4/8Kints.txt" >numbers.txt
    expect "the first run" "${published[8]}" "$(bash -e recipe.sh)"
    local -ra run=(run-*)
    : >"${run[0]}/count-$(tail -n 1 "${run[0]}/log" | cut -f 1)"
    sed -i '$d' "${run[0]}/log"
    expect "the resumed run" "${published[8]}" "$(bash -e recipe.sh)"
    expect "lines in the job log" 17 "$(wc -l <"${run[0]}/log")"
    cat "$algs4/4Kints.txt" >numbers.txt
    expect "a changed input" "${published[4]}" "$(bash -e recipe.sh)"
    seq 1000 | sed 's/.*/-1 0 1/' >numbers.txt
    sed -i 's/-k 3/-k 9/' recipe.sh
    local -r whole="$(threesum count -k 9 numbers.txt)"
    expect "digits of a count past 2^64" 25 "${#whole}"
    expect "that count" "$whole" "$(bash -e recipe.sh)"
}

# Debian's compiler builds the aarch64 standard library from source, so no download is needed.
check_arm() {
    need rustc-web cargo-web rust-web-src qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR="$root/target/arm" CARGO_PROFILE_DEV_DEBUG=false
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
    /usr/bin/cargo test -Zbuild-std --target aarch64-unknown-linux-gnu --no-default-features --features g3,g4 \
        --test suite -- boxes:: sweeps:: engines:: questions:: methods::meeting equal_sums::one_list
}

check_fuzz() {
    need g++
    build_quickly
    cd fuzz
    cargo fmt --check
    cargo clippy --locked -- -D warnings
    cargo build --locked
}

# The packaged crate, a git install, and a crate that depends on this one.
check_packages() {
    build_quickly
    snapshot
    rm -rf "$CARGO_TARGET_DIR/package"
    cargo package --allow-dirty --no-verify
    tar -xzf "$CARGO_TARGET_DIR"/package/threesum-*.crate -C "$scratch"
    cargo install -q --locked --debug --root "$scratch/packaged" --path "$scratch"/threesum-*/
    cargo install -q --locked --debug --root "$scratch/cloned" --git "file://$scratch/repository" threesum
    for install in packaged cloned; do
        expect "the $install binary" "${published[8]}" "$("$scratch/$install/bin/threesum" count "$algs4/8Kints.txt")"
    done
    cargo new -q --vcs none "$scratch/dependent"
    cd "$scratch/dependent"
    cat >src/main.rs <<'RUST'
fn main() -> Result<(), threesum::Error> {
    let solver = threesum::Solver::new().engine(threesum::Engine::GoldSharir);
    println!("{}", solver.count(&threesum::Problem::new([-2, 0, 1, 1, 1, 1, 2]))?);
    Ok(())
}
RUST
    cargo add -q threesum --path "$root" --no-default-features --features g3
    # The README's lines of profile must reach this crate and the one that does its convolutions.
    sed -n '/^\[profile\./,/^```$/p' "$root/README.md" | sed '$d' >>Cargo.toml
    expect "optimized crates" 2 "$(cargo build -v 2>&1 | grep -cE 'crate-name (threesum|tfhe_ntt) .*opt-level=2')"
    expect "the dependent crate" 7 "$(cargo run -q)"
}

# The step of `run` that checks the page.

check_web() {
    need chromium firefox-esr
    command -v npm >/dev/null || need nodejs npm
    cargo build --release
    web/build
    cd web
    cargo fmt --check
    CARGO_TARGET_DIR="$root/target/python" cargo clippy --locked -- -D warnings
    npm run -s lint
    for browser in chromium firefox-esr; do
        BROWSER="$browser" THREESUM="$threesum" ALGS4="$algs4" npm test
    done
}

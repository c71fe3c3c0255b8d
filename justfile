# List the recipes
default:
    @just --list

# Run every test, the slow simulations too
test:
    cargo test --workspace
    cargo test --workspace --tests -- --ignored

# Run every check, as CI does
check:
    bash .ci/run

# Run the divan benchmarks, then the whole-process targets against JAGS and ArviZ
bench: && targets builds
    cargo bench -p undercount-removal -p undercount-diagnostics -p undercount-ode -p undercount-transmission --bench '*'
    cargo run --release --manifest-path tests/bench/nuts/Cargo.toml --target-dir target/nuts

# Measure the speed targets (needs jags, chromium and R; installs the rest under target/)
targets: web
    cargo build --release
    python3 -m venv target/peers
    target/peers/bin/pip install --quiet 'arviz>=0.20,<1' ./apps/python
    R CMD INSTALL --library=target/peers apps/r
    R_LIBS="$PWD/target/peers" target/peers/bin/python tests/bench/targets.py target/release/undercount

# Time the first build, and the tests after an edit
builds:
    python3 tests/bench/builds.py

# Write the Python and R functions again, after a setting has changed (needs ruff)
keywords:
    cargo build
    python3 .ci/write_keywords.py target/debug/undercount
    ruff format apps/python

# Build target/undercount.html, the app as one file (needs Node.js and the target wasm32-unknown-unknown)
web:
    node apps/web/build.mjs

# Package every crate, and build each from its package
package:
    cargo package --workspace

# Take the README's screenshot again
screenshot:
    cargo build
    python3 .ci/screenshot.py target/debug/undercount docs/app.png

# Fuzz the dates, header or ods parser for ten minutes (needs cargo-fuzz)
fuzz parser:
    cargo fuzz run --sanitizer none --debug-assertions {{parser}} -- -dict=fuzz/words.dict -max_total_time=600 -timeout=10

# List the recipes
default:
    @just --list

# Run every test
test:
    cargo test --workspace

# Run every check, as CI does
check:
    bash .ci/run

# Run the divan benchmarks, then the whole-process targets against JAGS and ArviZ
bench: && targets
    cargo bench -p undercount-removal -p undercount-diagnostics -p undercount-ode -p undercount-transmission --bench '*'

# Measure the speed targets (needs jags on PATH; installs ArviZ under target/)
targets:
    cargo build --release
    python3 -m venv target/peers
    target/peers/bin/pip install --quiet 'arviz>=0.20,<1'
    target/peers/bin/python tests/bench/targets.py target/release/undercount

# Package every crate, and build each from its package
package:
    cargo package --workspace

# Redraw the README's figure
figure:
    cargo run --release -- removal --example riverside --plots target/plots
    cp target/plots/01-infected-by-round.svg docs/riverside.svg

# Builds undercount.html, and the binary and the wheel for each system, and attaches them to the run. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  web:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: |
          rustup update stable
          rustup target add wasm32-unknown-unknown
          node apps/web/build.mjs
      - uses: actions/upload-artifact@v4
        with:
          name: undercount-html
          path: target/undercount.html
          if-no-files-found: error

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          working-directory: apps/python
          target: ${{ matrix.target }}
          rust-toolchain: stable
          manylinux: "2_28"
          args: --profile dist --out ../../wheels
      - name: Try the wheel
        run: |
          python -m pip install wheels/*.whl
          undercount removal --example taipei
          python -c "import undercount; print(undercount.removal(undercount.example('riverside')))"
      - name: Take the binary from the wheel
        run: |
          python -m zipfile --extract wheels/*.whl unpacked
          mkdir undercount
          cp unpacked/*.data/scripts/undercount* LICENSE-APACHE LICENSE-MIT README.md undercount/
          chmod +x undercount/undercount*
          tar -czf "undercount-${{ matrix.target }}.tar.gz" undercount
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            wheels/*.whl
            undercount-*.tar.gz
          if-no-files-found: error

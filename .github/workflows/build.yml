name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # Every check, and the Windows release, which is built on Linux and tried under Wine.
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: .ci/run all
      - uses: actions/upload-artifact@v4
        with:
          name: locution-windows
          path: |
            target/dist/*.zip
            target/dist/*-setup.exe
          if-no-files-found: error

  test-windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked --workspace

  dist:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer, since a build needs the C library that it was linked with or a newer one.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked --workspace
      - if: runner.os == 'Linux'
        run: cargo xtask dist
      - if: runner.os == 'macOS'
        run: |
          rustup target add x86_64-apple-darwin aarch64-apple-darwin
          cargo xtask dist --target universal-apple-darwin
          for bundle in target/cross/bundled/Locution.{vst3,clap}; do
            lipo "$bundle/Contents/MacOS/Locution" -verify_arch x86_64 arm64
            plutil -extract LSMinimumSystemVersion raw "$bundle/Contents/Info.plist"
            codesign --verify "$bundle"
          done
      - uses: actions/upload-artifact@v4
        with:
          name: locution-${{ matrix.os }}
          path: target/dist/*.tar.gz
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [check, test-windows, dist]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

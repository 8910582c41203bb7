# Pushing a tag such as v0.1.0 publishes a release with a binary for each system.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin } # Rosetta runs its trial.
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      TARGET: ${{ matrix.target }}
      # Students may lack the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - name: Build
        run: |
          rustup target add "$TARGET"
          cargo install --locked --path grader --target "$TARGET" --root built

      - name: Try it outside the checkout
        run: |
          PATH="$PWD/built/bin:$PATH"
          cd "$RUNNER_TEMP"
          test "$(parsegrade --version)" = "parsegrade ${GITHUB_REF_NAME#v}"
          parsegrade init course
          cd course
          parsegrade grade
          test -s reports/hw1/grades.csv

      - name: Pack
        run: |
          name="parsegrade-$GITHUB_REF_NAME-$TARGET"
          mkdir dist "$name"
          cp -R built/bin/* LICENSE README.md docs schemas "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "dist/$name.zip" "$name"
          else
            tar -czf "dist/$name.tar.gz" "$name"
          fi

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  publish:
    needs: [ci, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true

      - name: Publish with checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum parsegrade-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes parsegrade-* SHA256SUMS

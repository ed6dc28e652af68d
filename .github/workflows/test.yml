# Tests on three systems and both releases of Go. This workflow has not been run on GitHub.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Lint, TeX, the browser and the comparison with the release, on both releases of Go.
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # .ci/compat needs the released commit
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version: '1.26.x'
          check-latest: true
      - run: .ci/run
        env:
          CHROME: google-chrome # the runner's AppArmor does not let its chromium start

  others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
        go: ['1.26.x', '1.27.x']
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version: ${{ matrix.go }}
          check-latest: true
      - run: go vet ./...
      # Without CI, the tests that need TeX or Chromium skip where those are missing.
      - run: env -u CI go test ./...
      - run: go run ./cmd/render check

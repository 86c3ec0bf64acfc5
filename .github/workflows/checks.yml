name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian has Chromium and Firefox as ordinary packages, which .ci/run installs.
    container: python:3.11-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # One test installs the project from this clone.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  quick:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.12" }
          - { os: ubuntu-latest, python: "3.13" }
          - { os: macos-latest, python: "3.13" }
          - { os: windows-latest, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      PYTHONUTF8: "1"
    steps:
      # Windows would change the line ends of the test files, whose bytes matter.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      # This is `make quick`, which Windows has no make for.
      - run: python -m pip install --editable ".[dev]"
      - run: python -m bubbles compile
      - run: python -m pytest --numprocesses auto -q -m "not (browser or slow or install)"

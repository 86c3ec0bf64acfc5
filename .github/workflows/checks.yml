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

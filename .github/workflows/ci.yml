name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    container:
      # Debian 12, whose packages the scripts install. Its own Node is too old for the pages' tests.
      image: node:20-bookworm
      # --init reaps the processes that tests kill. Docker's default seccomp filter would keep
      # check-threads.sh from turning off address randomisation for ThreadSanitizer.
      options: --init --security-opt seccomp=unconfined --shm-size 1g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/cache@v4
        with:
          path: ~/.cache/jitshop-ci
          key: ci-${{ github.sha }}
          restore-keys: ci-
      - run: .ci/run

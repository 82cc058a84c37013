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
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      # Debian, whose packages .ci/run installs.
      image: python:3.11-bookworm
      # .ci/loopback-only makes a network of its own, and Ray and Chromium need shared memory.
      options: --init --cap-add SYS_ADMIN --cap-add NET_ADMIN --shm-size 2g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run

# Builds, tests and packages for each system. The packages are each run's artifacts.
name: Build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  LANG: C.UTF-8
  # A container has no git, which the checkout and the packages' notices need.
  PREPARE_DEBIAN: >-
    apt-get update -qq &&
    apt-get install -y -qq --no-install-recommends bzip2 ca-certificates git zstd &&
    git config --system --add safe.directory '*'

jobs:
  debian:
    name: Debian 12
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: sh -c "$PREPARE_DEBIAN"
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: packaging/quickstart package
      - uses: actions/upload-artifact@v4
        with:
          name: debian
          path: build/chirpscope_*.deb
          if-no-files-found: error

  archive:
    name: Newest libraries, and the Linux archive
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --privileged # for the mounts of the bare root
    timeout-minutes: 90
    steps:
      - run: sh -c "$PREPARE_DEBIAN"
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: packaging/quickstart newest-test
      - run: packaging/quickstart archive-test
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: build/chirpscope-*-linux-*.tar.gz
          if-no-files-found: error

  windows-build:
    name: Windows, built on Debian and tested under Wine
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 150
    steps:
      - run: sh -c "$PREPARE_DEBIAN"
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: ~/.cache/chirpscope/windows
          key: windows-${{ hashFiles('packaging/libraries/*', 'packaging/windows/libraries', 'packaging/windows/toolchain.cmake') }}
      - run: packaging/quickstart windows-test
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: windows
          path: build/chirpscope-*-windows-x64.*
          if-no-files-found: error
      - name: Pack the tests with their whole paths, which are compiled into them
        if: ${{ !cancelled() }}
        run: |
          tar -czf /tmp/tests.tar.gz "$PWD"/{README.md,docs,packaging,resources,tests} \
            "$PWD"/build/windows/{bin,lib,tests/bin}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: windows-tests
          path: /tmp/tests.tar.gz
          retention-days: 1

  windows:
    name: Windows
    needs: windows-build
    if: ${{ !cancelled() }}
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: windows*
          merge-multiple: true
      - name: Install
        shell: pwsh
        run: |
          $installer = Get-Item chirpscope-*.exe
          exit (Start-Process $installer '/S /D=C:\Chirpscope' -Wait -PassThru).ExitCode
      - name: Unpack the tests on the drive Z, where they were under Wine
        run: |
          tar -xzf tests.tar.gz
          subst Z: "$GITHUB_WORKSPACE"
      - run: bash __w/*/*/packaging/check-installed /c/Chirpscope/bin
      - name: Run the tests
        env:
          QT_FORCE_STDERR_LOGGING: 1
          QT_PLUGIN_PATH: C:\Chirpscope\bin
          QT_QPA_FONTDIR: C:\Chirpscope\share\chirpscope\fonts
          QT_QPA_PLATFORM: offscreen
        run: |
          export PATH="/c/Chirpscope/bin:$PATH"
          failed=()
          for test in /z/__w/*/*/build/windows/tests/bin/test_*.exe; do
            "$test" || failed+=("${test##*/}")
          done
          echo "${#failed[@]} failed: ${failed[*]}"
          ((${#failed[@]} == 0))

  macos-sources:
    name: Sources for macOS
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 10
    steps:
      - run: sh -c "$PREPARE_DEBIAN"
      - uses: actions/checkout@v4
      - run: packaging/libraries/fetch "$PWD/sources" cubeb qcustomplot
      - uses: actions/upload-artifact@v4
        with:
          name: macos-sources
          path: sources
          retention-days: 1

  macos:
    name: macOS
    needs: macos-sources
    runs-on: macos-latest
    timeout-minutes: 90
    env:
      LANG: en_US.UTF-8
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: macos-sources
          path: ~/.cache/chirpscope/sources
      - run: packaging/macos/build
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: macos
          path: build/chirpscope-*-macos-*.zip
          if-no-files-found: error

name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Everything, on Debian 12 with both its LibreOffice versions.
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update -qq && ./run-tests

  # The install, the xlwings DLL, COM and Calc's worker. They need no Excel.
  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install --editable ".[dev]"
      - run: python -m pytest tests/windows

  # What needs no Linux office, then a real install. The runners have no Excel.
  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: windows-latest
            office: choco install libreoffice-fresh --yes --no-progress
          - os: macos-latest
            office: brew install --cask libreoffice
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install --editable ".[dev]"
      - run: python -m pytest -m "not calc and not slow" --ignore tests/windows
      - run: ${{ matrix.office }}
      - run: python install.py
      - run: python -m wiu_addin doctor

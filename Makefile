PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Two test processes share the cores, so the linear algebra of each keeps to one thread.
PYTEST := OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile $(PYTEST_FLAGS)
AXE := 4.14.1

.PHONY: demo test test-server axe lint bench pins messages

demo: .venv/installed
	$(BIN)/ascertain demo

test: .venv/installed-dev
	$(PYTEST) -m "not server"

test-server: .venv/installed-dev
	$(PYTEST) -m server

# The accessibility tests are skipped without it, so that the others need no npm.
axe: .venv/axe-$(AXE)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.search
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.browser

# After a change to what a unit's page or mail says. The tests then name each translation that is missing.
messages: .venv/installed-dev
	$(BIN)/python -m tests.reports.messages

# Pins what is installed. Names and versions only, so the file says nothing of where they came from.
pins: .venv/installed-dev
	$(BIN)/python -m pip list --format freeze --exclude ascertain --exclude pip --exclude setuptools > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv, which takes a minute or two the first time"
	$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv with the test tools, which takes a few minutes the first time"
	$(INSTALL) --editable ".[dev]"
	@touch $@ .venv/installed

.venv/axe-$(AXE): | $(BIN)/python
	npm install --prefix .venv --no-save --ignore-scripts --no-audit --no-fund --loglevel error axe-core@$(AXE)
	@touch $@

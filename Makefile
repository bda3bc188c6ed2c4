PYTHON ?= python3
BIN := .venv/bin
# Many containers set this, and then every process compiles the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run quick test lint lint-python lint-javascript bench

run: .venv/.has-app
	$(BIN)/smb-explorer $(ARGS)

quick: .venv/.has-test
	$(BIN)/python -m pytest -n auto --dist worksteal --ignore tests/browser $(ARGS)

# Each worker may start its own Chromium and server, hence the limit.
test: .venv/.has-test
	$(BIN)/python -m pytest $(or $(ARGS),-n auto --maxprocesses 4 --dist worksteal)

lint: lint-python lint-javascript

lint-python: .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

lint-javascript: node_modules
	npm run --silent lint

bench: .venv/.has-bench
	$(BIN)/python -m benchmarks $(ARGS)

node_modules: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or newer is needed: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv

.venv/.has-app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e .
	@touch $@

# Compiling every module of every package would double the time, and few of them are ever imported.
.venv/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --no-compile -e ".[test,$*]"
	@touch $@ .venv/.has-test .venv/.has-app

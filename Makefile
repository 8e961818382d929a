PYTHON ?= python3
BIN := .venv/bin
# Without work stealing, one process gets all the browser tests.
PYTEST := $(BIN)/python -m pytest --numprocesses auto --dist worksteal

.PHONY: run quick test lint benchmark screenshots

run: .venv/.app
	$(BIN)/python -m mfbp app $(ARGS)

quick: .venv/.dev
	$(PYTEST) --ignore tests/browser $(ARGS)

test: .venv/.dev
	$(PYTEST) $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.dev
	@missed=0; for name in engine operations files traffic loads availability upgrade app; do \
		$(BIN)/python -m benchmarks.$$name || missed=1; done; exit $$missed

screenshots: .venv/.dev
	$(BIN)/python -m docs.screenshots

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mfbp needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.app: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.app

PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test book docs bench

demo: .venv/installed
	mkdir -p build
	$(BIN)/solar-sym solve derivations/tilt-for-zero-incidence.toml -o build/tilt-for-zero-incidence.pdf
	$(BIN)/solar-sym solve derivations/two-test-points.toml -o build/two-test-points.pdf

test: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto

book: .venv/installed
	$(BIN)/python tools/book.py

docs: .venv/installed
	$(BIN)/python tools/reference.py

bench: .venv/installed
	$(BIN)/python benchmarks/solving.py
	$(BIN)/python benchmarks/functions.py
	$(BIN)/python benchmarks/year.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

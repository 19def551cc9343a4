PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint reference test-install test-conda test-slurm

example: .venv/installed
	$(BIN)/snakemake --cores all --quiet all

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/deno lint

reference: .venv/installed-dev
	$(BIN)/python -m docs.reference

# These take minutes each. The second needs conda, and the third Debian's slurm-wlm and munge.
test-install: .venv/installed-dev
	GMORPH_TEST_INSTALL=1 $(BIN)/pytest tests/workflow/test_install.py

test-conda: .venv/installed-dev
	GMORPH_TEST_CONDA=1 $(BIN)/pytest tests/workflow/test_conda.py

test-slurm: .venv/installed-dev
	tests/workflow/with_slurm.sh $(BIN)/pytest tests/workflow/test_slurm.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gmorph needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev,slurm]'
	touch $@ .venv/installed

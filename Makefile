PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

# The tests start Python many times, and each start would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-pages test-production test-lowest pins lint bench

run: .venv/has-app
	exec $(BIN)/hra serve --demo --port $(PORT) $(ARGS)

test: .venv/has-test
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not pages and not production" --paint marked $(ARGS)

test-pages: .venv/has-test
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m pages tests/browser $(ARGS)

# More processes than cores, as these tests often wait.
test-production: .venv/has-test
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder -m production $(ARGS)

# Every lower bound in requirements.txt, exactly. They are for Python 3.11: some have no build for a later one.
test-lowest:
	$(PYTHON) -m venv --clear .tools/lowest
	sed 's/>=/==/' requirements.txt > .tools/lowest/requirements.txt
	.tools/lowest/bin/pip install --quiet -r .tools/lowest/requirements.txt pytest pytest-django pytest-timeout
	.tools/lowest/bin/pip install --quiet --no-deps --editable .
	.tools/lowest/bin/python -m pytest -m production tests/production/test_main_job.py $(ARGS)

# Keeps the pins that still fit. `make pins ARGS=--upgrade` takes the newest.
pins:
	$(PYTHON) -m venv .tools/pins
	.tools/pins/bin/pip install --quiet uv
	.tools/pins/bin/uv pip compile --quiet --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make pins" requirements.txt --output-file constraints.txt $(ARGS)

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	_HRA_STATELESS=1 $(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	_HRA_STATELESS=1 $(BIN)/hra makemigrations --check --dry-run

bench: .venv/has-test
	$(BIN)/python -m benchmarks $(ARGS)

.venv/has-app: pyproject.toml requirements.txt constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/has-test .venv/has-lint: .venv/has-%: .venv/has-app
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@

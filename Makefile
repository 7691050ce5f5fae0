PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
AUDIT := notebooks/13_accuracy_and_speed.ipynb
PEERS := .venv-bench/.ready
# Two test processes must not each start a thread for every core.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

.PHONY: reproduce test lint test-audit test-browser test-install setup lab refresh check-pins bench

reproduce: $(READY)
	$(BIN)/reliab-lab run

# Dozens of kernels import the package, so it is compiled once, even where Python is told to keep no bytecode.
# The slow notebooks go first and the quick doctests last, so that the cores finish together.
test: lint
	$(BIN)/python -m compileall -q reliab_lab
	$(ONE_THREAD) $(BIN)/pytest -q -n auto --dist loadscope --no-loadscope-reorder notebooks tests reliab_lab \
		--ignore $(AUDIT) --doctest-modules --nbval --nbval-current-env

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-audit: $(READY)
	$(ONE_THREAD) $(BIN)/pytest -q -n 2 --dist loadscope --no-loadscope-reorder $(AUDIT) tests \
		-k "audit or accuracy_and_speed" -m "not browser and not wheel" --nbval --nbval-current-env

test-browser: $(READY)
	sh tools/need_chromium.sh
	$(ONE_THREAD) $(BIN)/pytest -q -m browser tests/browser

test-install: $(READY)
	$(ONE_THREAD) $(BIN)/pytest -q -n 2 -m wheel tests/test_install.py

setup: $(READY)

lab: $(READY)
	$(BIN)/jupyter lab notebooks/00_start_here.ipynb --ServerApp.root_dir=.

refresh: $(READY)
	$(BIN)/python tools/refresh.py $(ONLY)

check-pins: $(READY)
	$(BIN)/python tools/check_pins.py

bench: $(PEERS)
	$(ONE_THREAD) .venv-bench/bin/python -m benchmarks $(ONLY)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[test,dask]"
	touch $@

# The peers pin other versions of our libraries, so they get an environment of their own.
$(PEERS): pyproject.toml benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install -q -r benchmarks/requirements.txt -e .
	touch $@

PYTHON ?= python3
# The cargo profile of the installed kernel. `dev` and `profiling` build much faster.
PROFILE ?= release
LAB_ARGS ?=
PYTEST_ARGS ?=
NOTEBOOKS ?= $(sort $(wildcard notebooks/*.ipynb))

BIN := .venv/bin
WHEELS := target/wheels
HIGHLIGHTING := kernelspec/highlighting

.PHONY: lab kernel test lint bench notebooks highlighting
.NOTPARALLEL:

# Opens the first notebook in JupyterLab.
lab: kernel
	$(BIN)/jupyter-lab $(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_ARGS) $(firstword $(NOTEBOOKS) notebooks)

# Builds the wheel and installs it in .venv.
kernel: .venv/lab.installed
	rm -rf $(WHEELS)
	$(BIN)/maturin build --locked --profile $(PROFILE) --out $(WHEELS)
	$(BIN)/pip install --quiet --force-reinstall --no-deps $(WHEELS)/*.whl

test: lint kernel
	cargo test --locked
	PROLOG3_COLLECT_EVERY=64 cargo test --locked --test transcripts --test compiler
	$(BIN)/pytest $(PYTEST_ARGS)

lint: .venv/test.installed
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo fmt --check --manifest-path fuzz/Cargo.toml
	cargo clippy --manifest-path fuzz/Cargo.toml --no-default-features --target-dir target -- -D warnings
	$(BIN)/shellcheck .ci/run
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(if $(shell command -v npm),cd $(HIGHLIGHTING) && npm ci --silent && npm run check,@echo 'Skipped the highlighting checks: no npm')

# Prints the tables of docs/performance.md, beside whichever peers are installed.
bench: .venv/test.installed kernel
	$(BIN)/python tests/bench/peers.py $(BIN)/prolog3
	$(BIN)/python tests/bench/growth.py $(BIN)/prolog3
	$(BIN)/python tests/bench/fairness.py $(BIN)/prolog3
	$(BIN)/python tests/bench/kernel_latency.py

# Runs the notebooks and stores their outputs in them.
notebooks: .venv/test.installed kernel
	$(BIN)/python tests/store_notebooks.py $(NOTEBOOKS)

# Rebuilds the JupyterLab extension, which is committed so that users need no Node.js.
highlighting:
	cd $(HIGHLIGHTING) && npm ci --silent && npm run build

.venv/%.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet 'pip>=25.1'
	$(BIN)/pip install --quiet --group $*
	touch $@

$(BIN)/pip:
	$(PYTHON) -m venv .venv

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
KERNEL := tasks/_fem/kernel

.PHONY: demo test soak test-oldest lint bench validation tutorial figures reference snapshots cross install

demo: $(VENV)/.product
	$(BIN)/gearstudy run root-fillet --workers 2

test: install
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

# The tests again, with the oldest version of each dependency that pyproject.toml allows. It needs Python 3.11.
test-oldest:
	$(PYTHON) -m venv --clear build/oldest
	build/oldest/bin/python tests/lower_bounds.py >build/oldest/pins.txt
	build/oldest/bin/python -m pip install --quiet --requirement build/oldest/pins.txt -e .
	build/oldest/bin/python -m pytest -n 2 --dist loadfile $(ARGS)

# A shorter one: make soak ARGS="--kills 50"
soak: install
	$(BIN)/python -m tests.soak $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@# mypy must see the three folders under the name that they install as.
	@mkdir -p build/typing/gearstudy
	@for part in tasks cluster studies; do ln -sfn ../../../$$part build/typing/gearstudy/$$part; done
	MYPYPATH=build/typing $(BIN)/mypy -p gearstudy

# One benchmark: make bench ONLY=root_stress
bench: install
	$(BIN)/python -m tests.benchmarks $(ONLY)

# Rewrites the tables of docs/reference/validation.md. One task's: make validation ONLY=root_stress
validation: install
	$(BIN)/python -m tests.validation $(ONLY)

# Runs the commands of docs/guides/tutorial.md, and writes their outputs into it.
tutorial: install
	$(BIN)/python -m tests.tutorial

# The pictures in docs/images. The README's needs chromium.
figures: install
	$(BIN)/python -m tests.figures

reference: install
	$(BIN)/python -m tests.reference >docs/reference/tasks.md
	$(BIN)/python -m tests.stubs

# After raising a task's revision.
snapshots: install
	$(BIN)/python -m tests.tasks.snapshot

# Compiles the kernel for ARM Linux and Apple silicon. It cannot run the results.
cross:
	$(PYTHON) -m venv build/cross/venv
	build/cross/venv/bin/python -m pip install --quiet ziglang
	build/cross/venv/bin/python $(KERNEL)/build.py build/cross/linux --target aarch64-linux-gnu
	build/cross/venv/bin/python $(KERNEL)/build.py build/cross/macos --target aarch64-macos

install: $(VENV)/.dev

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# On a machine with no C compiler, only an install can compile a changed kernel.
$(VENV)/.product: pyproject.toml $(wildcard $(KERNEL)/src/*) | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	@touch $@ $(VENV)/.product

# Every target does its own set-up in .venv. It needs Python 3.11+ and a C++ compiler.
PYTHON ?= python3
BIN := .venv/bin
PACKAGES := adapters native comparisons
TYPED := $(shell find adapters -name '*.pxd')
COMPILED := $(shell grep -rl --include='*.py' '^import cython$$' native) \
	$(shell find native -name '*.pxd' -o -name '*.h') $(TYPED) $(TYPED:.pxd=.py)

# The tests that read public instances skip without them.
ifneq ($(wildcard ../shared/data),)
test lowest sanitize: export PATHMEND_DATA ?= $(abspath ../shared/data)
endif

.PHONY: all compare test lowest lint dist-test sanitize outside stress clean

all: .venv/built

.venv/ready: pyproject.toml examples/plugin/pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip "setuptools>=77" "Cython>=3.3,<4"
	PATHMEND_COMPILE=later $(BIN)/python -m pip install --quiet --no-build-isolation --editable ".[dev]"
	$(BIN)/python -m pip install --quiet --no-deps ./examples/plugin
	touch $@

.venv/built: .venv/ready setup.py compile.py $(COMPILED)
	@$(BIN)/python compile.py
	$(BIN)/python -m compileall -q $(PACKAGES)
	touch $@

compare: .venv/built
	$(BIN)/pathmend compare

test: .venv/built
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m pytest -n 2 tests examples/plugin

# The tests that use other libraries, with the lowest version of each that is allowed.
lowest: .venv/built
	PATH="$(CURDIR)/$(BIN):$$PATH" PYTHON=$(CURDIR)/$(BIN)/python bash .ci/lowest -n 2

lint: .venv/built
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Installs from a wheel built from the sdist. WAYS="wheel sdist git" tries the other ways too.
WAYS ?= wheel
dist-test: .venv/built
	PYTHON=$(CURDIR)/$(BIN)/python bash .ci/install-as-user $(WAYS)

# The property tests, on a copy built with AddressSanitizer and UndefinedBehaviorSanitizer (Linux).
sanitize: .venv/built
	PYTHON=$(CURDIR)/$(BIN)/python bash .ci/sanitize

# CPMpy's and PyJobShop's own tests on the bridges, given CPMPY and PYJOBSHOP as checkouts.
outside: .venv/built
	PYTHON=$(CURDIR)/$(BIN)/python bash .ci/outside-tests "$(CPMPY)" "$(PYJOBSHOP)"

# Random models through every native solver, against brute force.
MODELS ?= 100000
stress: .venv/built
	$(BIN)/python benchmarks/stress.py $(MODELS)

clean:
	rm -rf .venv build dist *.egg-info
	find adapters native -name '*.so' -delete

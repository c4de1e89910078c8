# Every target installs what it needs into .venv. Only Python 3.11+ is required, and PostgreSQL for some tests.
PYTHON ?= python3
VENV ?= .venv
SUPERSET ?= 6.1.0
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Many tests start the command, which without bytecode compiles itself each time.
PYTEST := OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: demo test test-slow test-system test-superset lint check-wheel benchmark constraints

demo: $(VENV)/.installed
	$(BIN)/srgm demo

test: $(VENV)/.installed-test
	$(PYTEST) -m "not slow and not system and not superset"

# Real Prefect and Dask servers, killed runs, and tests that take about a second or more.
test-slow: $(VENV)/.installed-test
	$(PYTEST) -m "slow and not system"

# Needs the packages that .ci/install-debian-packages installs.
test-system: $(VENV)/.installed-dev $(VENV)/api.github.com.json
	$(PYTEST) -m system

# Imports the dashboard into a real Superset, and opens it in Chromium, which must be on PATH.
# Screenshots are left in $(VENV)/superset-$(SUPERSET)/screenshots.
test-superset: $(VENV)/.installed-dev $(VENV)/superset-$(SUPERSET)/.ready
	TEST_SUPERSET_VENV="$(abspath $(VENV))/superset-$(SUPERSET)" $(PYTEST) --numprocesses 0 -m superset tests/superset

# mypy knows flows/ and sql/ only by their installed names, so it gets a folder of links to them.
lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(VENV)/packages
	ln -sfn "$(CURDIR)/flows" $(VENV)/packages/srgm_flows
	ln -sfn "$(CURDIR)/sql" $(VENV)/packages/srgm_sql
	MYPYPATH=$(VENV)/packages $(BIN)/mypy -p srgm_engine -p srgm_flows -p srgm_sql -p benchmarks
	PYTHONPATH=$(VENV)/packages $(BIN)/lint-imports

check-wheel: $(VENV)/.installed-dev
	bash .ci/check-wheel $(BIN)/python

benchmark: $(VENV)/.installed-benchmark
	$(BIN)/python -m benchmarks.fitting
	$(BIN)/python -m benchmarks.nightly

# Records the installed versions as the tested ones.
constraints: $(VENV)/.installed-dev
	$(BIN)/python -m pip list --format freeze --exclude srgm-engine --exclude pip --exclude setuptools > constraints.txt

# GitHub's description of its API, which the tests' server is held against.
$(VENV)/api.github.com.json: | $(BIN)/python
	cd $(VENV) && npm pack --silent @octokit/openapi@24.0.0
	tar -xzf $(VENV)/octokit-openapi-24.0.0.tgz -C $(VENV) --strip-components 2 package/generated/api.github.com.json
	rm $(VENV)/octokit-openapi-24.0.0.tgz

# Superset's pins conflict with ours, omit packages that it needs, and allow some that break it.
$(VENV)/superset-%/.ready: | $(BIN)/python
	@echo "Installing Superset $* into $(@D)."
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check apache-superset==$* \
		rich cachetools psycopg2-binary flask-caching==2.3.1 $(if $(filter 5.%,$*),"marshmallow<4")
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed; try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into $(VENV); the first time takes a minute or two."
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-%: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing the $* tools into $(VENV)."
	$(INSTALL) --editable ".[test,$*]"
	@touch $@ $(VENV)/.installed $(VENV)/.installed-test

PYTHON ?= python3
VENV ?= .venv
RUNS ?= 5000
BIN := $(VENV)/bin
# The dev extra puts Node and npm in the environment, so the machine needs neither.
NPM := PATH="$(abspath $(BIN)):$$PATH" npm
APT_INSTALL = { [ "$$(id -u)" = 0 ] && sudo= || sudo="sudo -n"; \
	command -v apt-get >/dev/null && $$sudo apt-get update -qq \
	&& $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $(1); }

.PHONY: run quick test test-installs lint docs fuzz bench kernels chromium other-programs clean

run: $(VENV)/.app
	$(BIN)/bubbles app $(ARGS)

quick: kernels
	$(BIN)/python -m pytest --numprocesses auto -q -m "not (browser or slow or install)" $(ARGS)

# Each test process has a core, so threads of linear algebra would only wait for each other.
quick test: export OPENBLAS_NUM_THREADS = 1

# In the order of their names, the long browser tests start early, and short ones fill the end.
test: kernels chromium other-programs node_modules/.installed
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder \
		-m "not install" $(ARGS)

# Installs a wheel, and the last commit from its git URL, each in an empty environment.
test-installs: $(VENV)/.dev chromium
	$(BIN)/python -m pytest -m install $(ARGS)

lint: $(VENV)/.dev node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(NPM) run --silent lint

# Always from scratch, since Sphinx would not check the links of a page that has not changed.
docs: $(VENV)/.dev
	rm -rf build/docs build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning --doctree-dir build/doctrees docs build/docs
	@echo "Open build/docs/index.html."

fuzz: $(VENV)/.dev
	BUBBLES_FUZZ_RUNS=$(RUNS) $(BIN)/python -m pytest -k fuzz $(ARGS)

bench: kernels
	$(BIN)/python -m benchmarks $(ARGS)

# Compiles only what has changed. Without it, each test process would compile for itself.
kernels: $(VENV)/.dev
	@$(BIN)/bubbles compile

clean:
	rm -rf $(VENV) node_modules build dist

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "Python 3.11 or later is needed. Install it, then run: make PYTHON=python3.11"; exit 1; }
	@$(PYTHON) -m venv $(VENV) || { \
		echo "Python cannot make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv"; \
		exit 1; }

$(VENV)/.app: PACKAGE := .
$(VENV)/.dev: PACKAGE := .[dev]
$(VENV)/.app $(VENV)/.dev: pyproject.toml | $(BIN)/pip
	@echo "Installing into $(VENV), which takes a few minutes the first time."
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable '$(PACKAGE)' || { \
		echo "The install failed. Check the network and the message above, then run: make clean run"; \
		exit 1; }
	@touch $@

node_modules/.installed: package.json | $(VENV)/.dev
	$(NPM) install --no-audit --no-fund --ignore-scripts
	@touch $@

chromium:
	@command -v chromium >/dev/null || $(call APT_INSTALL,chromium) || { \
		echo "The tests need chromium on PATH. Run one of:"; \
		echo "  sudo apt-get install chromium    sudo dnf install chromium    brew install chromium"; \
		exit 1; }

# A few tests hold our files against these programs, and skip without them. The headless shell
# only makes the browser tests quicker.
other-programs:
	@command -v chromium-headless-shell >/dev/null || $(call APT_INSTALL,chromium-headless-shell) \
		|| echo "Without chromium-headless-shell, the browser tests will take longer."
	@(command -v firefox-esr || command -v firefox) >/dev/null \
		&& command -v bcftools >/dev/null && command -v pdftotext >/dev/null \
		|| $(call APT_INSTALL,firefox-esr bcftools poppler-utils) \
		|| echo "Without Firefox, bcftools and poppler's tools, a few tests will skip."

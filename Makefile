# Each target sets up what it needs in .venv, and compiles only what has changed.
#
#   make run [FILE=x.smt2]   solve a few of our scripts, or that one
#   make test                run the tests
#   make lint                run ruff, mypy and import-linter
#   make bench FOLDER=x      measure the speed targets on those benchmarks, beside Yices and z3
#   make sanitize            run the tests under the address and undefined-behaviour sanitizers
#   make fuzz [SECONDS=900]  fuzz the parser and the interpreter under those sanitizers
#   make dist                build an sdist and a wheel into dist/
#   make try-installs        install those two, and this repository by git, as a new user would
#   make clean               remove everything that was built

PYTHON ?= python3
VENV ?= .venv
SECONDS = 900
JOBS = 1

BIN := $(abspath $(VENV))/bin
INSTALL := "$(BIN)/python" -m pip install --quiet --disable-pip-version-check
# The default kind of editable install adds an import hook, which slows every start of Python.
EDITABLE := --no-build-isolation --config-settings editable_mode=compat --editable
COMPILE := "$(BIN)/python" -c "from setuptools import setup; setup()" --quiet \
	build_ext --inplace --build-lib build/in-place --build-temp build/in-place
SOURCES := $(shell find smtbfm -name '*.py' -o -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')
EXAMPLES := $(wildcard $(patsubst %,smtlib-benchmarks/%/*.smt2,paper pipeline jobshop railroad))

.PHONY: run build test lint bench sanitize sanitized-build fuzz dist try-installs clean

run: build
ifdef FILE
	@"$(BIN)/smtbfm" "$(FILE)"
else
	@for script in $(EXAMPLES); do \
		printf '%s: ' $$script; "$(BIN)/smtbfm" $$script || exit; \
	done
endif

build: build/compiled
	@"$(BIN)/python" -m compileall -q smtbfm

test: $(VENV)/has-tools build
	"$(BIN)/python" -m pytest -n auto

lint: $(VENV)/has-tools
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

dist: build/packager/has-build
	rm -rf dist *.egg-info
	SMTBFM_PORTABLE=1 build/packager/bin/python -m build

try-installs: dist
	PYTHON="$(PYTHON)" .ci/try-installs

# Resuming a race cannot tell that the solver has changed, so each one starts afresh.
bench: $(VENV)/has-rivals build
	$(if $(FOLDER),,$(error name the benchmarks: make bench FOLDER=path))
	rm -f build/race.jsonl
	PATH="$(BIN):$$PATH" smtbfm-bench targets "$(FOLDER)" --jobs $(JOBS) --out build/race.jsonl

clean:
	rm -rf $(VENV) build dist *.egg-info smtbfm/syntax/smtlib.tables smtbfm/cli/*.code
	find smtbfm -name '*.so' -delete

# Set-up reports on stderr, so that the output of `make run` is the solver's alone.

$(VENV)/has-solver: setup.cfg pyproject.toml
	@echo "Setting up $(VENV) and compiling. This takes a minute or two, once." >&2
	@$(PYTHON) -m venv $(VENV)
	@"$(BIN)/python" -c "import tomllib; \
		print(*tomllib.load(open('pyproject.toml', 'rb'))['build-system']['requires'], sep='\n')" \
		> $(VENV)/build-requirements.txt
	@$(INSTALL) --no-compile --requirement $(VENV)/build-requirements.txt >&2
	@$(INSTALL) --no-compile $(EDITABLE) . >&2
	@touch $@ build/compiled

# By its name, pip finds the solver installed and adds only the extras. By its path, it would build.

$(VENV)/has-tools: $(VENV)/has-solver
	@$(INSTALL) 'smtbfm[test]' >&2
	@touch $@

$(VENV)/has-rivals: $(VENV)/has-solver
	@$(INSTALL) 'smtbfm[rivals]' >&2
	@touch $@

$(VENV)/has-fuzzer: $(VENV)/has-solver
	@$(INSTALL) 'smtbfm[fuzz]' >&2
	@touch $@

build/packager/has-build:
	@$(PYTHON) -m venv build/packager
	@build/packager/bin/python -m pip install --quiet --disable-pip-version-check build >&2
	@touch $@

build/compiled: $(VENV)/has-solver $(SOURCES)
	@$(COMPILE) >&2
	@touch $@

# The sanitized build is a copy of the project, so the normal one stays. Python is not built with
# the sanitizers, so their run-time is preloaded: gcc's for the tests, and atheris's for fuzzing.
# Python never frees some memory, so there is no search for leaks.

SANITIZED := build/sanitized
SANITIZERS := -O1 -g -fno-wrapv -fsanitize=address,undefined -fno-sanitize-recover=all
UNDER_SANITIZERS := cd $(SANITIZED) && PYTHONPATH="$$PWD" PYTHONMALLOC=malloc \
	ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=2 \
	UBSAN_OPTIONS=print_stacktrace=1
library = $(shell $(CC) -print-file-name=$(1))
TEST_RUNTIME = $(call library,libasan.so) $(call library,libubsan.so) $(call library,libstdc++.so.6)
FUZZ_RUNTIME = $$("$(BIN)/python" -c "import atheris; print(atheris.path())")/asan_with_fuzzer.so

sanitized-build: $(VENV)/has-solver
	mkdir -p $(SANITIZED)
	cd $(SANITIZED) && rm -rf smtbfm tests
	tar -c --format=posix --exclude='*.so' --exclude='*.code' --exclude=__pycache__ $(filter-out build dist,$(wildcard *)) \
		| tar -x -C $(SANITIZED)
	cd $(SANITIZED) && SMTBFM_CFLAGS="$(SANITIZERS)" $(COMPILE)

sanitize: $(VENV)/has-tools sanitized-build
	$(UNDER_SANITIZERS) LD_PRELOAD="$(TEST_RUNTIME)" \
		"$(BIN)/python" -m pytest -n auto --capture=sys

fuzz: $(VENV)/has-fuzzer sanitized-build
	mkdir -p $(SANITIZED)/corpus
	$(UNDER_SANITIZERS) LD_PRELOAD="$(FUZZ_RUNTIME) $(call library,libstdc++.so.6)" \
		"$(BIN)/python" -m tests.fuzz.scripts corpus -max_total_time=$(SECONDS)

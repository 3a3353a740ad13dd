# `make lint` checks the structure and the style of every file but the generated parser.

LINTED_C := $(filter-out compiler/syntax/grammar/src/parser.c compiler/syntax/grammar/src/tree_sitter/%,\
	$(call files_under,compiler runtime tests,*.[ch]))
TYPED_PYTHON := $(call files_under,mk runtime stdlib,*.py)
TIDY_TARGETS := $(patsubst %,tidy/%,$(filter %.c,$(LINTED_C)))
VENV := $(BUILD)/venv

.PHONY: lint lint-structure lint-format lint-python lint-mochi $(TIDY_TARGETS)

lint: lint-structure lint-format lint-python lint-mochi $(TIDY_TARGETS)

lint-structure: $(COMPILER_OBJECTS) $(MAIN_OBJECT)
	@NM='$(NM)' $(PYTHON) -B mk/structure.py $(filter-out %/grammar/src/parser.o,$^)

lint-format:
	@clang-format --dry-run --Werror $(LINTED_C)

$(TIDY_TARGETS): tidy/%:
	@report=$$(clang-tidy --quiet $* -- $(STANDARD) -Wall -Wextra $(INCLUDES) -Iruntime 2>&1) || { echo "$$report"; exit 1; }

$(VENV)/installed: mk/lint.mk
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check ruff==0.6.9 mypy==1.11.2
	@touch $@

lint-python: $(VENV)/installed
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check .
	$(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir=$(BUILD)/mypy $(TYPED_PYTHON)

lint-mochi: $(MOCHI)
	$(MOCHI) fmt --check stdlib examples

# `make lint` checks the structure and the style of every file but the generated parser.

LINTED_C := $(filter-out compiler/syntax/grammar/src/parser.c compiler/syntax/grammar/src/tree_sitter/%,\
	$(call files_under,compiler examples packaging runtime tests,*.[ch]))
LINTED_CPP := $(call files_under,examples,*.cpp)
TYPED_PYTHON := $(call files_under,examples mk runtime stdlib,*.py)
TIDY_TARGETS := $(patsubst %,tidy/%,$(filter %.c,$(LINTED_C)) $(LINTED_CPP))
VENV := $(BUILD)/venv

.PHONY: lint lint-structure lint-format lint-python lint-mochi lint-others $(TIDY_TARGETS)

lint: lint-structure lint-format lint-python lint-mochi lint-others $(TIDY_TARGETS)

lint-structure: $(COMPILER_OBJECTS) $(MAIN_OBJECT)
	@NM='$(NM)' $(PYTHON) -B mk/structure.py $(filter-out %/grammar/src/parser.o,$^)

lint-format:
	@clang-format --dry-run --Werror $(LINTED_C) $(LINTED_CPP)

# The programs that call libraries need their headers.
HEADERS := $(BUILD)/headers
$(filter tidy/examples/% tidy/tests/library/%,$(TIDY_TARGETS)): $(HEADERS)/written
$(HEADERS)/written: $(wildcard examples/library/*.mochi tests/library/*.mochi) $(MOCHI)
	@mkdir -p $(@D)
	@for source in $(filter %.mochi,$^); do $(MOCHI) build --library --emit=c $$source -o $(@D)/library.c || exit 1; done
	@touch $@

$(TIDY_TARGETS): tidy/%:
	@report=$$(clang-tidy --quiet $* -- $(if $(filter %.c,$*),$(STANDARD)) -Wall -Wextra $(INCLUDES) -Iruntime \
		-isystem $(HEADERS) \
		$(if $(filter runtime/os/windows/%,$*),--target=x86_64-w64-mingw32) \
		$(if $(filter runtime/guest/% %/guest.c,$*),-DMOCHI_GUEST -D_GNU_SOURCE) \
		$(if $(filter runtime/tasks/% %/threads.c,$*),-DMOCHI_TASKS) 2>&1) || { echo "$$report"; exit 1; }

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

GO_FILES := $(call files_under,stdlib tests,*.go)


lint-others: $(NODE_PACKAGES)
	@for file in $(GO_FILES); do gofmt < $$file | diff $$file - || exit 1; done
	@for file in $(filter tests/%,$(GO_FILES)); do go vet $$file || exit 1; done
	$(TEST_ENVIRONMENT) $(NODE_MODULES)/.bin/eslint --config mk/eslint.cjs editors packaging stdlib tests
	luacheck --quiet tests/bench
	luacheck --quiet --globals vim -- editors tests/clients
	shellcheck .ci/run $(call files_under,mk packaging,*.sh)

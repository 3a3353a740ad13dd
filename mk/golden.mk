# The golden tests. `make golden ONLY=core/closures` runs some, and `make golden-update` rewrites what they expect.

GOLDEN = $(TEST_ENVIRONMENT) $(PYTHON) -B tests/golden.py

# What the targets with another processor take in CI, whose time is short. `PORTABLE_FEATURES=` gives them all.
PORTABLE_FEATURES := core/ types/ tasks/
TARGET_CFLAGS ?= -O0

TESTS += golden
.PHONY: test-modes test-targets golden-update golden-strict
.PHONY: golden-repl golden-no-optimise golden-sanitize golden-portable golden-sanitized-compiler golden-threads

test-modes: golden-repl golden-threads golden-no-optimise golden-sanitize golden-portable golden-sanitized-compiler

golden: $(MOCHI)
	$(GOLDEN) $(ONLY)

golden-repl golden-no-optimise golden-sanitize golden-portable: golden-%: $(MOCHI)
	$(GOLDEN) --mode $* $(ONLY)

golden-threads: $(MOCHI)
	$(GOLDEN) --mode threads --repeat 10 $(or $(ONLY),tasks/)

# Only the compiler's own code is compiled again, and unoptimised, which builds soonest. The generated parser and the
# runtime are those of build/mochi.
SANITIZED := $(BUILD)/sanitized
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZED_OBJECTS := $(patsubst %.c,$(SANITIZED)/%.o,$(filter-out %/grammar/src/parser.c,$(COMPILER_SOURCES)))

$(SANITIZED)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) -O0 -g1 $(SANITIZERS) -DMOCHI_SANITIZE -c -o $@ $<

$(SANITIZED)/mochi: $(SANITIZED_OBJECTS) $(LINK_INPUTS)
	$(CC) $(SANITIZERS) $(LDFLAGS) -o $@ $^ $(LINK_LIBS)

golden-sanitized-compiler: $(SANITIZED)/mochi
	$(TEST_ENVIRONMENT) MOCHI='$(abspath $<)' $(PYTHON) -B tests/golden.py --mode sanitized-compiler $(ONLY)

test-targets: $(MOCHI) $(BUILD)/tests/unit/runtime_slice
	$(BUILD)/tests/unit/runtime_slice x86_64-w64-mingw32-gcc
	$(BUILD)/tests/unit/runtime_slice musl-gcc
	$(TEST_ENVIRONMENT) $(PYTHON) -B tests/targets.py
	CFLAGS=$(TARGET_CFLAGS) $(GOLDEN) --mode windows --mode musl $(ONLY)
	CFLAGS=$(TARGET_CFLAGS) $(GOLDEN) --mode aarch64 --mode wasm32 $(or $(ONLY),$(PORTABLE_FEATURES))

golden-strict: $(MOCHI)
	$(GOLDEN) --mode gcc --mode clang $(ONLY)

golden-update: $(MOCHI)
	$(GOLDEN) --update $(ONLY)

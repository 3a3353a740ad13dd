# The golden tests. `make golden ONLY=core/closures` runs some, and `make golden-update` rewrites what they expect.

GOLDEN = $(TEST_ENVIRONMENT) $(PYTHON) -B tests/golden.py

# The slower modes take the features that every target has.
PORTABLE_FEATURES := core/ types/

TESTS += golden golden-sanitize
.PHONY: test-targets golden-portable golden-update

golden: $(MOCHI)
	$(GOLDEN) $(ONLY)

golden-sanitize: $(MOCHI)
	$(GOLDEN) --mode sanitize $(or $(ONLY),$(PORTABLE_FEATURES))

test-targets: $(MOCHI)
	$(TEST_ENVIRONMENT) $(PYTHON) -B tests/targets.py
	$(GOLDEN) --mode aarch64 --mode wasm32 $(or $(ONLY),$(PORTABLE_FEATURES))

golden-portable: $(MOCHI)
	$(GOLDEN) --mode gcc --mode clang $(ONLY)

golden-update: $(MOCHI)
	$(GOLDEN) --update $(ONLY)

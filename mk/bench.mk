# The benchmarks. `make bench` prints the table of docs/performance.md, or with ONLY=lua a part of it.
# `make bench-NAME` runs tests/bench/NAME_speed.py alone, and `bench-strings` times two layouts of short strings.

BENCH = MOCHI='$(abspath $(MOCHI))' $(PYTHON) -B

BENCHMARKS := $(patsubst tests/bench/%_speed.py,bench-%,$(wildcard tests/bench/*_speed.py))
.PHONY: bench bench-strings $(BENCHMARKS)

# They run one at a time, and all of them even if one misses its target.
bench: $(MOCHI)
	+status=0; $(BENCH) tests/bench/speed.py $(ONLY) || status=1; \
	for part in $(if $(ONLY),,$(BENCHMARKS)); do $(MAKE) --no-print-directory $$part || status=1; done; exit $$status

$(BENCHMARKS): bench-%: $(MOCHI)
	+$(BENCH) tests/bench/$*_speed.py

$(BUILD)/tests/bench/%: tests/bench/%.c $(RUNTIME_ARCHIVE)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(RUNTIME_CFLAGS) $(LDFLAGS) -o $@ $< $(RUNTIME_ARCHIVE) -lm

bench-strings: $(BUILD)/tests/bench/short_strings
	$<

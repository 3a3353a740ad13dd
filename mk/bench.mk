# The benchmarks. `make bench` prints the table of docs/performance.md, or with ONLY=lua a part of it.
# `bench-csv` times `load` against Python's csv module, and `bench-strings` two layouts of short strings.

BENCH = MOCHI='$(abspath $(MOCHI))' $(PYTHON) -B

.PHONY: bench bench-csv bench-strings

# A file in mk/ adds a benchmark by appending a phony target to BENCHMARKS. They run one at a time.
bench: $(MOCHI)
	+$(BENCH) tests/bench/speed.py $(ONLY)
	+$(if $(ONLY),,for part in $(BENCHMARKS); do $(MAKE) --no-print-directory $$part || exit; done)

bench-csv: $(MOCHI)
	$(BENCH) tests/bench/csv_speed.py

$(BUILD)/tests/bench/%: tests/bench/%.c $(RUNTIME_ARCHIVE)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(RUNTIME_CFLAGS) $(LDFLAGS) -o $@ $< $(RUNTIME_ARCHIVE) -lm

bench-strings: $(BUILD)/tests/bench/short_strings
	$<

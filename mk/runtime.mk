# `make bench-strings` times the runtime's layout of short strings against the alternative.

.PHONY: bench-strings

$(BUILD)/tests/micro/%: tests/micro/%.c $(RUNTIME_ARCHIVE)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(RUNTIME_CFLAGS) $(LDFLAGS) -o $@ $< $(RUNTIME_ARCHIVE) -lm

bench-strings: $(BUILD)/tests/micro/short_strings
	$<

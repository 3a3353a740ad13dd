# `make fuzz-NAME` runs tests/fuzz/NAME.c under libFuzzer with address and undefined-behaviour checks; it needs clang.
# What it learns stays in build/fuzz/corpus/NAME, and an input that fails is saved as build/fuzz/NAME-crash-….
# A target starts from the files that FUZZ_SEEDS_NAME lists, by default every Mochi program among the tests.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 300
FUZZ_OPTIONS ?=

FUZZERS := $(patsubst tests/fuzz/%.c,fuzz-%,$(wildcard tests/fuzz/*.c))
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_CFLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all \
	-DMOCHI_SANITIZE -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION

$(BUILD)/tests/fuzz/%: tests/fuzz/%.c $(LINK_INPUTS)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) -Iruntime $(CFLAGS) -fsanitize=fuzzer -o $@ $< $(LINK_INPUTS) $(LINK_LIBS)

.PHONY: $(FUZZERS)
$(FUZZERS): fuzz-%:
	$(MAKE) BUILD=$(FUZZ_BUILD) CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' RUNTIME_CFLAGS='$(FUZZ_CFLAGS)' \
		$(FUZZ_BUILD)/tests/fuzz/$*
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	@for seed in $(or $(FUZZ_SEEDS_$*),$(call files_under,fixtures tests stdlib,*.mochi)); do \
		cp $$seed $(FUZZ_BUILD)/corpus/$*/$$(echo $$seed | tr / -); done
	+ulimit -s 262144 && $(FUZZ_BUILD)/tests/fuzz/$* -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 \
		-artifact_prefix=$(FUZZ_BUILD)/$*- $(FUZZ_OPTIONS) $(FUZZ_BUILD)/corpus/$*

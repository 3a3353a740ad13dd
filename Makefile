# `make` gives build/mochi and `make test` checks it. The files in mk/ add the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= python3
NM ?= nm
OBJCOPY ?= objcopy

# They are for building mochi. Exported, they would also reach each `mochi build` in the tests.
unexport CC CFLAGS LDFLAGS

STANDARD := -std=gnu11
WARNINGS := -Wall -Wextra $(WERROR)
INCLUDES := -Icompiler -Iruntime/include
COMMON_FLAGS = $(STANDARD) $(WARNINGS) -ffile-prefix-map='$(CURDIR)'=. -MMD -MP

# Built programs link these objects too, so CFLAGS does not reach them. An error's call chain follows the frame
# pointers, and a fused multiply-add would make results differ between machines.
RUNTIME_CFLAGS := -O2 -fno-omit-frame-pointer -ffunction-sections -fdata-sections -ffp-contract=off -fno-math-errno

# An archive where the system has one: each shared library slows the start of every `mochi run`.
prefer_static = $(firstword $(filter /%,$(shell $(CC) -print-file-name=lib$(1).a)) -l$(1))
RUNTIME_LIBS := $(foreach name,gmp cjson yaml z utf8proc,$(call prefer_static,$(name))) -lm -ldl -lpthread
COMPILER_LIBS := $(foreach name,tree-sitter tcc,$(call prefer_static,$(name)))

files_under = $(sort $(shell find $(1) -type f -name '$(2)' 2>/dev/null))
COMPILER_SOURCES := $(call files_under,compiler,*.c)
# A library's runtime is always compiled from the embedded source.
GUEST_SOURCES := $(call files_under,runtime/guest,*.c)
RUNTIME_SOURCES := $(filter-out $(GUEST_SOURCES),$(call files_under,runtime,*.c))
PLAIN_RUNTIME_SOURCES := $(filter-out runtime/tasks/%,$(RUNTIME_SOURCES))
RUNTIME_HEADERS := $(call files_under,runtime,*.h) $(call files_under,runtime,*.def)
STDLIB_SOURCES := $(filter-out %_test.mochi,$(call files_under,stdlib,*.mochi))

MAIN_OBJECT := $(BUILD)/compiler/driver/main.o
COMPILER_OBJECTS := $(filter-out $(MAIN_OBJECT),$(COMPILER_SOURCES:%.c=$(BUILD)/%.o))
RUNTIME_OBJECTS := $(PLAIN_RUNTIME_SOURCES:%.c=$(BUILD)/%.o)
TASKS_OBJECTS := $(RUNTIME_SOURCES:%.c=$(BUILD)/with-tasks/%.o)
GENERATED_OBJECTS := $(BUILD)/generated/embedded_files.o $(BUILD)/generated/runtime_symbols.o

MOCHI := $(BUILD)/mochi
COMPILER_ARCHIVE := $(BUILD)/libcompiler.a
RUNTIME_ARCHIVE := $(BUILD)/libmochi.a
# The runtime again, for programs with tasks. `mochi run` holds both, so its copy of this one has other names.
TASKS_ARCHIVE := $(BUILD)/libmochi-tasks.a
RENAMED_TASKS_ARCHIVE := $(BUILD)/libmochi-tasks-renamed.a
LINK_INPUTS = $(COMPILER_ARCHIVE) $(RUNTIME_ARCHIVE) $(RENAMED_TASKS_ARCHIVE)
LINK_LIBS = $(COMPILER_LIBS) $(RUNTIME_LIBS) $(LDLIBS)
EMBEDDED := $(STDLIB_SOURCES) $(RUNTIME_SOURCES) $(GUEST_SOURCES) $(RUNTIME_HEADERS) $(RUNTIME_ARCHIVE) $(TASKS_ARCHIVE) \
	runtime/mochi-gdb.py

# A file in mk/ adds a test by appending the name of a phony target to TESTS.
UNIT_TESTS := $(patsubst tests/unit/%.c,%,$(wildcard tests/unit/*.c))
SCRIPT_TESTS := $(patsubst tests/%_test.py,%,$(wildcard tests/*_test.py))
TESTS := $(UNIT_TESTS:%=unit-%) $(SCRIPT_TESTS:%=test-%)
TEST_ENVIRONMENT = MOCHI='$(abspath $(MOCHI))' MOCHI_VERIFY=1 XDG_CACHE_HOME='$(abspath $(BUILD))/cache' \
	NODE_PATH='$(abspath $(NODE_MODULES))'
NODE_MODULES := $(BUILD)/node/node_modules
NODE_PACKAGES := $(BUILD)/node/installed

MAKEFLAGS += --no-builtin-rules --output-sync=target
.DELETE_ON_ERROR:

all: $(MOCHI)

-include mk/*.mk

.PHONY: all objects unit test clean FORCE $(TESTS)

objects: $(COMPILER_SOURCES:%.c=$(BUILD)/%.o) $(RUNTIME_OBJECTS) $(TASKS_OBJECTS)

$(MOCHI): $(MAIN_OBJECT) $(LINK_INPUTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LINK_LIBS)

$(BUILD)/compiler/%.o: compiler/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(BUILD)/runtime/%.o: runtime/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) -Iruntime/include $(CPPFLAGS) $(RUNTIME_CFLAGS) -c -o $@ $<

$(BUILD)/with-tasks/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) -Iruntime/include -DMOCHI_TASKS $(CPPFLAGS) $(RUNTIME_CFLAGS) -c -o $@ $<

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# Changes only when a file comes or goes, which no time stamp shows.
$(BUILD)/file-list: FORCE
	@mkdir -p $(@D)
	@echo $(COMPILER_SOURCES) $(EMBEDDED) | cmp -s - $@ || echo $(COMPILER_SOURCES) $(EMBEDDED) > $@

$(COMPILER_ARCHIVE): $(COMPILER_OBJECTS) $(GENERATED_OBJECTS) $(BUILD)/file-list
$(RUNTIME_ARCHIVE): $(RUNTIME_OBJECTS) $(BUILD)/file-list
$(TASKS_ARCHIVE): $(TASKS_OBJECTS) $(BUILD)/file-list
$(COMPILER_ARCHIVE) $(RUNTIME_ARCHIVE) $(TASKS_ARCHIVE):
	@rm -f $@
	@$(AR) qcsD $@ $(filter %.o,$^)

$(RENAMED_TASKS_ARCHIVE): $(TASKS_ARCHIVE)
	@$(NM) --defined-only --extern-only --portability $< | awk 'NF > 1 && !seen[$$1]++ { print $$1, "tasks_" $$1 }' > $@.names
	@$(OBJCOPY) --redefine-syms=$@.names $< $@

$(BUILD)/generated/embedded_files.c: mk/embed.sh $(EMBEDDED) $(BUILD)/file-list
	@mkdir -p $(@D)
	@sh mk/embed.sh $(BUILD) $(EMBEDDED) > $@

$(BUILD)/generated/runtime_symbols.c: mk/symbols.sh $(RUNTIME_ARCHIVE) $(TASKS_ARCHIVE)
	@mkdir -p $(@D)
	@NM='$(NM)' sh mk/symbols.sh $(RUNTIME_ARCHIVE) $(TASKS_ARCHIVE) > $@

$(BUILD)/tests/unit/%: tests/unit/%.c $(LINK_INPUTS)
	@mkdir -p $(@D)
	$(CC) $(COMMON_FLAGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $< $(LINK_INPUTS) $(LINK_LIBS)

$(UNIT_TESTS:%=unit-%): unit-%: $(BUILD)/tests/unit/%
	$<

$(SCRIPT_TESTS:%=test-%): test-%: tests/%_test.py $(MOCHI)
	$(TEST_ENVIRONMENT) $(PYTHON) -B $<

unit: $(filter unit-%,$(TESTS))
test: $(TESTS)

clean:
	rm -rf $(BUILD)

-include $(call files_under,$(BUILD),*.d)

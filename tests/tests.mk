# The targets that check and measure the library. Included by the Makefile.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CORE_TESTS := $(patsubst tests/%.c,$(BUILD)/test/%,$(wildcard tests/core/*_test.c))
SUPPORT_OBJECTS := $(call objects,$(addprefix tests/support/,\
    check.c reference.c contract.c random_search.c))

$(BUILD)/obj/tests/%.o: ALL_CFLAGS += -Itests -D_GNU_SOURCE

.PHONY: test test-programs lint format bench experiments crosscheck

# ---- Tests ----

# tclsh and sqlite3 are not built with the sanitizer, so its runtime has to be loaded for them.
ifneq ($(findstring address,$(SANITIZE)),)
PRELOAD = $(shell $(CC) -print-file-name=libasan.so)
endif

test:
	@$(NEEDS) build codecs shell test
	@$(MAKE) -s -j$(JOBS) test-programs
	@PM_BUILD='$(BUILD)' PM_PRELOAD='$(PRELOAD)' PM_PYTHON='$(PYTHON)' \
	    tclsh tests/run.tcl $(JOBS) $(ONLY)

test-programs: all $(CORE_TESTS) $(addprefix $(BUILD)/test/,probe.so counted.so zlib-only.so no-reader.so)

$(BUILD)/test/core/%: $(BUILD)/obj/tests/core/%.o $(SUPPORT_OBJECTS) $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/test/probe.so: $(BUILD)/obj/tests/support/probe.o
	@mkdir -p $(@D)
	$(LINK) $(SHARED) -pthread -o $@ $^

# The extension again, with its calls of the core counted.
COUNTED := pm_compile pm_scan_next pm_suffix_tree_new pm_set_finish pm_block_decode
$(BUILD)/test/counted.so: $(BUILD)/obj/tests/support/counted.o $(CORE_OBJECTS) $(EXT_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $(SHARED) $(COUNTED:%=-Wl,--wrap=%) -Wl,-Bsymbolic -o $@ $^ $(LIBS)

# Builds with other switches. Only the files that read the switches are compiled again.
SWITCHED := ext/table_function.c $(wildcard src/fastx/codec_*.c)
UNSWITCHED := $(filter-out $(call objects,$(SWITCHED)),$(CORE_OBJECTS) $(EXT_OBJECTS))
BUILD_SWITCHED = $(CC) $(filter-out -DPM_HAVE_%,$(ALL_CFLAGS)) $(LDFLAGS) $(SHARED) -o $@

$(BUILD)/test/zlib-only.so: $(BUILD)/pm.so
	@mkdir -p $(@D)
	$(BUILD_SWITCHED) -DPM_HAVE_ZLIB $(SWITCHED) $(UNSWITCHED) -lz -lm

$(BUILD)/test/no-reader.so: $(BUILD)/pm.so
	@mkdir -p $(@D)
	$(BUILD_SWITCHED) -DPM_OMIT_FASTX ext/table_function.c -lm \
	    $(foreach object,$(UNSWITCHED),$(if $(findstring fastx,$(object:$(BUILD)/%=%)),,$(object)))

# ---- Linters ----

C_FILES = $(shell find src ext tests -name '*.[ch]')
STRICT := -Wall -Wextra -Wconversion -Werror

lint:
	@$(NEEDS) build codecs lint
	clang-format --dry-run --Werror $(C_FILES)
	$(MAKE) -s -j$(JOBS) all BUILD=build/strict WARNINGS='$(STRICT)'
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P$(JOBS) -I{} \
	    clang-tidy --quiet {} -- $(ALL_CFLAGS) -Itests -D_GNU_SOURCE -fno-caret-diagnostics
	$(PYTHON) -m flake8 --max-line-length=100 tests

format:
	clang-format -i $(C_FILES)

# ---- Benchmarks ----

bench:
	@$(NEEDS) build codecs shell bench
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/bench/searchers.so
	$(PYTHON) tests/bench/main.py $(BENCH)

experiments:
	@$(NEEDS) build codecs bench plot
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/bench/searchers.so
	$(PYTHON) tests/bench/experiments.py $(PAPER)

crosscheck:
	@$(NEEDS) build codecs bench
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/bench/searchers.so
	$(PYTHON) tests/bench/crosscheck.py

$(BUILD)/bench/searchers.so: $(BUILD)/obj/tests/bench/searchers.o $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -shared -o $@ $^ -lhs -ledlib $(LIBS)

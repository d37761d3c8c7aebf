# The targets that check and measure the library. Included by the Makefile.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CORE_TESTS := $(patsubst tests/%.c,$(BUILD)/test/%,$(wildcard tests/core/*_test.c))
SUPPORT_OBJECTS := $(call objects,tests/support/check.c tests/support/reference.c)

$(BUILD)/obj/tests/%.o: ALL_CFLAGS += -Itests -D_GNU_SOURCE

.PHONY: test test-programs lint format bench experiments

# ---- Tests ----

# tclsh and sqlite3 are not built with the sanitizer, so its runtime has to be loaded for them.
ifneq ($(findstring address,$(SANITIZE)),)
PRELOAD = $(shell $(CC) -print-file-name=libasan.so)
endif

test:
	@$(NEEDS) build shell test
	@$(MAKE) -s -j$(JOBS) test-programs
	@PM_BUILD='$(BUILD)' PM_PRELOAD='$(PRELOAD)' tclsh tests/run.tcl $(JOBS) $(ONLY)

test-programs: all $(CORE_TESTS) $(BUILD)/test/probe.so $(BUILD)/test/counted.so

$(BUILD)/test/core/%: $(BUILD)/obj/tests/core/%.o $(SUPPORT_OBJECTS) $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LDLIBS)

$(BUILD)/test/probe.so: $(BUILD)/obj/tests/support/probe.o
	@mkdir -p $(@D)
	$(LINK) $(SHARED) -pthread -o $@ $^

# The extension again, with its calls of the core counted.
COUNTED := pm_compile pm_scan_next pm_suffix_tree_new
$(BUILD)/test/counted.so: $(BUILD)/obj/tests/support/counted.o $(CORE_OBJECTS) $(EXT_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $(SHARED) $(COUNTED:%=-Wl,--wrap=%) -Wl,-Bsymbolic -o $@ $^ $(LDLIBS)

# ---- Linters ----

C_FILES = $(shell find src ext tests -name '*.[ch]')
STRICT := -Wall -Wextra -Wconversion -Werror

lint:
	@$(NEEDS) build lint
	clang-format --dry-run --Werror $(C_FILES)
	$(MAKE) -s -j$(JOBS) all BUILD=build/strict WARNINGS='$(STRICT)'
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P$(JOBS) -I{} \
	    clang-tidy --quiet {} -- $(ALL_CFLAGS) -Itests -D_GNU_SOURCE -fno-caret-diagnostics
	$(PYTHON) -m flake8 --max-line-length=100 tests

format:
	clang-format -i $(C_FILES)

# ---- Benchmarks ----

bench:
	@$(NEEDS) build shell bench
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/bench/searchers.so
	$(PYTHON) tests/bench/main.py $(BENCH)

experiments:
	@$(NEEDS) build bench plot
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/bench/searchers.so
	$(PYTHON) tests/bench/experiments.py $(PAPER)

$(BUILD)/bench/searchers.so: $(BUILD)/obj/tests/bench/searchers.o $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -shared -o $@ $^ -lhs $(LDLIBS)

# The targets that check and measure the library. Included by the Makefile.

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CORE_TESTS := $(patsubst tests/%.c,$(BUILD)/test/%,$(wildcard tests/core/*_test.c))
HOST_TESTS := $(patsubst tests/%.c,$(BUILD)/test/%,$(wildcard tests/embedding/*_test.c))
HOSTED_OBJECTS := $(BUILD)/obj/tests/support/hosted.o $(EXT_OBJECTS)
SUPPORT_SOURCES := $(addprefix tests/support/,\
    check.c reference.c contract.c contract_tables.c random_search.c replay.c emulated_avx512.c \
    every_way.c genetics.c)
SUPPORT_OBJECTS := $(call objects,$(SUPPORT_SOURCES))

$(BUILD)/obj/tests/%.o: ALL_CFLAGS += -Itests -D_GNU_SOURCE
# The many copies of the kernels' loops would otherwise take minutes to build.
$(BUILD)/obj/tests/support/emulated_avx512.o: ALL_CFLAGS += -O1 -fwrapv -DPM_SANITIZED -Wno-psabi \
    -fno-sanitize=undefined,thread

.PHONY: test test-programs lint format bench experiments crosscheck
.PHONY: coverage fuzz fuzzers hosts host-arm host-old-x86 core-tests test-install
.PHONY: host-generated host-snakemake test-sanitized test-general

# ---- Tests ----

# tclsh and sqlite3 are not built with the sanitizer, so its runtime has to be loaded for them.
ifneq ($(findstring address,$(SANITIZE)),)
PRELOAD = $(shell $(CC) -print-file-name=libasan.so)
endif

test:
	@$(NEEDS) build codecs shell test
	@$(MAKE) -s -j$(JOBS) ASSERT=$(ASSERT) \
	    $(or $(filter %$(or $(ONLY),/),$(CORE_TESTS) $(HOST_TESTS)),test-programs)
	@PM_BUILD='$(BUILD)' PM_PRELOAD='$(PRELOAD)' PM_PYTHON='$(PYTHON)' \
	    tclsh tests/run.tcl $(JOBS) $(ONLY)

test-programs: all $(CORE_TESTS) $(HOST_TESTS) \
    $(addprefix $(BUILD)/test/,probe.so counted.so zlib-only.so no-reader.so)

$(BUILD)/test/core/%: $(BUILD)/obj/tests/core/%.o $(SUPPORT_OBJECTS) $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS)

$(BUILD)/test/embedding/%: $(BUILD)/obj/tests/embedding/%.o $(HOSTED_OBJECTS) $(SUPPORT_OBJECTS) $(CORE_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -pthread -o $@ $^ -lsqlite3 $(LIBS)

$(BUILD)/test/embedding/output_faults_test: LIBS += \
    $(addprefix -Wl$(comma)--wrap=,pwrite64 ftruncate64 open64 close)

$(BUILD)/test/probe.so: $(BUILD)/obj/tests/support/probe.o
	@mkdir -p $(@D)
	$(LINK) $(SHARED) -pthread -o $@ $^

# The extension again, with its calls of the core counted.
COUNTED := pm_compile pm_scan_next pm_suffix_tree_new pm_set_finish pm_block_decode \
    pm_fastx_next pm_set_add
$(BUILD)/test/counted.so: $(BUILD)/obj/tests/support/counted.o $(CORE_OBJECTS) $(EXT_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $(SHARED) $(COUNTED:%=-Wl,--wrap=%) -Wl,-Bsymbolic -o $@ $^ $(LIBS)

# Builds with other switches. Only the files that read the switches are compiled again.
SWITCHED_WITHOUT_READER := ext/extension.c ext/functions/features.c src/engine/regex/library.c
SWITCHED := $(SWITCHED_WITHOUT_READER) $(wildcard src/io/codec_*.c) src/io/packers.c
UNSWITCHED := $(filter-out $(call objects,$(SWITCHED)),$(CORE_OBJECTS) $(EXT_OBJECTS))
BUILD_SWITCHED = $(CC) $(filter-out -DPM_HAVE_%,$(ALL_CFLAGS)) $(LDFLAGS) $(SHARED) -o $@

$(BUILD)/test/zlib-only.so: $(BUILD)/pm.so
	@mkdir -p $(@D)
	$(BUILD_SWITCHED) -DPM_HAVE_ZLIB $(SWITCHED) $(UNSWITCHED) -lz -lm -pthread

$(BUILD)/test/no-reader.so: $(BUILD)/pm.so
	@mkdir -p $(@D)
	$(BUILD_SWITCHED) -DPM_OMIT_FASTX $(SWITCHED_WITHOUT_READER) -lm -pthread \
	    $(foreach object,$(UNSWITCHED),$(if $(filter $(READER),$(object:$(BUILD)/obj/%.o=%.c)),,$(object)))

test-install:
	@$(NEEDS) build codecs shell test packaging dask
	@$(MAKE) -s -j$(JOBS) ASSERT=$(ASSERT) all $(BUILD)/test/probe.so
	@PM_BUILD='$(BUILD)' PM_PYTHON='$(PYTHON)' tclsh tests/install/install.test

# The general paths must give the same answers.
test-general:
	PM_DISABLE=all $(MAKE) test ONLY=sql/

build/sqlite/libsqlite3.so.0:
	@$(NEEDS) build node
	sh tests/current_sqlite.sh $(@D)

# Our plans rest on what SQLite does not promise, so here the SQL tests get a current one.
test-sanitized: build/sqlite/libsqlite3.so.0
	PM_SQLITE='$(CURDIR)/build/sqlite' $(MAKE) test SANITIZE=address,undefined

core-tests: $(CORE_TESTS)

coverage:
	@$(NEEDS) coverage
	find build/coverage -name '*.gcda' -delete 2>/dev/null || true
	$(MAKE) test ASSERT=0 BUILD=build/coverage CFLAGS='-O1 --coverage -fprofile-update=single'
	gcovr build/coverage/obj --filter src/ --filter ext/ --gcov-ignore-parse-errors --print-summary \
	    --html-details build/coverage/index.html --fail-under-line 95 --fail-under-branch 90

# ---- Fuzzing: FUZZ picks targets, and FUZZ_SECONDS is the time for each ----

FUZZ ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_SECONDS ?= 300

fuzz:
	@$(NEEDS) build codecs shell test fuzz
	@$(MAKE) -s -j$(JOBS) all
	@$(MAKE) -s -j$(JOBS) fuzzers BUILD=build/fuzz CC=clang SANITIZE=address,undefined,fuzzer-no-link
	@$(MAKE) -s -j$(JOBS) -k $(FUZZ:%=run-fuzzer-%)

fuzzers: $(FUZZ:%=$(BUILD)/%)

build/fuzz/%: build/fuzz/obj/tests/fuzz/%.o $(HOSTED_OBJECTS) $(SUPPORT_OBJECTS) $(CORE_OBJECTS)
	$(LINK) -fsanitize=fuzzer -o $@ $^ -lsqlite3 $(LIBS)

run-fuzzer-%:
	sh tests/fuzz/seed.sh $* build/fuzz/$*-corpus '$(CURDIR)/build/pm'
	build/fuzz/$* build/fuzz/$*-corpus -max_total_time=$(FUZZ_SECONDS) -max_len=600 -timeout=20 \
	    -rss_limit_mb=4500 -artifact_prefix=build/fuzz/$*- 2>build/fuzz/$*.log || \
	    { tail -40 build/fuzz/$*.log; false; }
	echo "$*: $$(tail -1 build/fuzz/$*.log)"

# ---- Other hosts, from an x86-64 machine ----

hosts: host-arm host-old-x86 host-generated host-amalgamation host-packages \
    host-conda host-windows host-wasm host-playground host-snakemake

host-arm:
	@$(NEEDS) build test emulators
	@$(MAKE) -s -j$(JOBS) core-tests BUILD=build/arm CC=aarch64-linux-gnu-gcc LDFLAGS=-static \
	    WARNINGS='-Wall -Wextra -Werror'
	PM_BUILD=build/arm PM_EMULATOR=qemu-aarch64 tclsh tests/run.tcl $(JOBS) core/

host-old-x86:
	@$(NEEDS) build codecs shell emulators
	@$(MAKE) -s -j$(JOBS) all
	PM_ISA=sse2 sqlite3 :memory: '.read sql/demo.sql' >build/native.txt
	qemu-x86_64 -cpu qemu64 "$$(command -v sqlite3)" :memory: '.read sql/demo.sql' >build/emulated.txt
	diff build/native.txt build/emulated.txt
	@echo 'Without AVX2 the demo picks SSE2 and gives the same answers.'

host-snakemake:
	@$(NEEDS) build codecs shell test snakemake
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/test/probe.so
	@PM_BUILD='$(BUILD)' tclsh tests/hosts/snakemake.test

# Each run has seeds of its own, apart from those of `make test`.
host-generated: build/sqlite/libsqlite3.so.0
	PM_SEED=1000 PM_ROUNDS=30 $(MAKE) test ONLY=sql/ordinary_
	PM_SEED=2000 PM_ROUNDS=8 PM_SQLITE='$(CURDIR)/build/sqlite' \
	    $(MAKE) test SANITIZE=address,undefined ONLY=sql/ordinary_

# ---- Linters ----

C_FILES = $(shell find src ext tests docs -name '*.[ch]')
STRICT := -Wall -Wextra -Wconversion -Werror

lint:
	@$(NEEDS) build codecs lint
	@clang-format --dry-run --Werror $(C_FILES)
	$(MAKE) -s -j$(JOBS) all BUILD=build/strict WARNINGS='$(STRICT)'
	$(PYTHON) tests/layers.py build/strict/obj
	$(MAKE) -s -j$(JOBS) all BUILD=build/clang WARNINGS='$(STRICT)' CC=clang CFLAGS=-O0 ASSERT=1
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P$(JOBS) -I{} \
	    clang-tidy --quiet {} -- $(ALL_CFLAGS) -Itests -D_GNU_SOURCE -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=30000
	$(MAKE) -s lint-js
	$(PYTHON) -m flake8 --max-line-length=100 --extend-exclude=build tests ext/python packaging
	$(PYTHON) -m mypy --strict --cache-dir=build/mypy --config-file=ext/python/pyproject.toml \
	    ext/python/sqlite_pm packaging/*.py

format:
	@clang-format -i $(C_FILES)

# ---- Benchmarks ----

bench:
	@$(NEEDS) build codecs shell bench dask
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

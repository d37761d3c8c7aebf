# make          builds build/pm.so and the command build/sqlite-pm, and installs nothing
# make install, make uninstall, make dist   see docs/install.md
# make amalgamation, conda, portable, wheel, npm, windows, windows-wheel   see there too
# make wasm, make playground   see docs/browser.md
# make demo     searches the samples in the sqlite3 shell
# make test     runs the tests; SANITIZE=address,undefined runs them under sanitizers
# make lint     runs the formatter's check, the linters and the strict warnings
# make fuzz, make coverage, make hosts   see docs/testing.md
# make bench    measures speed and rewrites the manual's figures; BENCH=exact only prints one part
# make experiments   reruns the papers' experiments; PAPER=dc picks one
# make crosscheck    compares hits on real data with those of other tools
#
# The demo and the checks install the Debian packages that they lack.
#
# Files use the compression libraries that are installed, and `regex` uses PCRE2. ISAL=0, ZLIB=0,
# ZSTD=0, XZ=0, BZIP2=0 and PCRE2=0 leave one out; FASTX=0 leaves out all that reads or writes files.
# SQLITE is what the command links for SQLite; an empty one leaves the command out.

CFLAGS ?= $(if $(SANITIZE),-O1,-O2)
comma := ,
# Tests run on a build with assertions, in a folder of its own. ASSERT=0 tests the users' build.
ASSERT ?= $(if $(SANITIZE)$(filter test test-install test-general,$(MAKECMDGOALS)),1,0)
ASSERTIONS := $(if $(filter 1,$(ASSERT)),-DPM_ASSERTIONS)
# Only make's command line may change it, since conda's compilers put a BUILD into the environment.
BUILD = build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)),$(if $(ASSERTIONS),/asserting))
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
NEEDS := sh packaging/needs.sh

WARNINGS := -Wall -Wextra
ifdef SANITIZE
INSTRUMENT := -g1 -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer \
              -DPM_SANITIZED
endif
ALL_CFLAGS = -std=c11 -fPIC -fvisibility=hidden -Isrc -Iext $(WARNINGS) $(filter -D%,$(FEATURES)) \
             $(ASSERTIONS) $(CPPFLAGS) $(CFLAGS) $(INSTRUMENT)
LINK = $(CC) $(CFLAGS) $(INSTRUMENT) $(LDFLAGS)

# $(call use,SWITCH,header,library): links the library if it is there and not switched off.
hash := \#
can_link = $(shell folder=$$(mktemp -d) && \
    printf '$(hash)include <%s>\nint main(void) { return 0; }' $(1) >"$$folder/try.c" && \
    $(CC) $(CPPFLAGS) $(LDFLAGS) -DPCRE2_CODE_UNIT_WIDTH=8 "$$folder/try.c" -l$(2) -o "$$folder/try" \
    2>/dev/null && echo yes; rm -rf "$$folder")
use = $(if $(filter 0,$($(1))),,$(if $(call can_link,$(2),$(3)),-DPM_HAVE_$(1) -l$(3)))

READER := $(filter-out src/io/writer.c,$(wildcard src/io/*.c)) \
    $(addprefix ext/functions/,annotation% fastx% file_% matrices% output% reads% sheet%) ext/jobs/%
ifeq ($(FASTX),0)
FEATURES := -DPM_OMIT_FASTX
LEFT_OUT := $(READER)
else
FEATURES := $(or $(call use,ISAL,isa-l/igzip_lib.h,isal),$(call use,ZLIB,zlib.h,z)) \
    $(call use,ZSTD,zstd.h,zstd) $(call use,XZ,lzma.h,lzma) $(call use,BZIP2,bzlib.h,bz2)
endif
FEATURES += $(call use,PCRE2,pcre2.h,pcre2-8)

# $(call report,feature,SWITCH...,Debian's package): a line on whether the build has it, or why not.
found = $(patsubst -DPM_HAVE_%,%,$(filter $(1:%=-DPM_HAVE_%),$(FEATURES)))
switched_off = $(strip $(foreach name,$(1),$(if $(filter 0,$($(name))),$(name)=0)))
report = '$(1): $(if $(call found,$(2)),with $(call found,$(2)),LEFT OUT$(comma) \
    $(if $(call switched_off,$(2)),by $(call switched_off,$(2)),as $(3) is not installed))'
REPORT := $(if $(LEFT_OUT),'files: LEFT OUT$(comma) by FASTX=0',\
    $(call report,gzip,ISAL ZLIB,libisal-dev or zlib1g-dev) $(call report,zstd,ZSTD,libzstd-dev) \
    $(call report,xz,XZ,liblzma-dev) $(call report,bzip2,BZIP2,libbz2-dev)) \
    $(call report,regex,PCRE2,libpcre2-dev)

LIBS := $(filter -l%,$(FEATURES)) -lm -pthread $(LDLIBS)

ifeq ($(shell uname -s),Darwin)
LOADABLE := pm.dylib
SHARED := -dynamiclib
LIBS += $(if $(LEFT_OUT),,-liconv)
else
LOADABLE := pm.so
# A load that fails half-way leaves functions registered, so the library must stay mapped.
SHARED := -shared -Wl,-z,nodelete
endif

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
COMMAND_SOURCES := $(sort $(wildcard ext/command/*.c))
SOURCES := $(sort $(wildcard src/*/*.c src/engine/*/*.c)) \
    $(filter-out $(COMMAND_SOURCES),$(sort $(wildcard ext/*.c ext/*/*.c)))
CORE_SOURCES := $(filter-out $(LEFT_OUT),$(filter src/%,$(SOURCES)))
EXT_SOURCES := $(filter-out $(LEFT_OUT),$(filter ext/%,$(SOURCES)))
CORE_OBJECTS := $(call objects,$(CORE_SOURCES))
EXT_OBJECTS := $(call objects,$(EXT_SOURCES))

.PHONY: all always demo clean install uninstall dist
.SECONDARY:
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

COMMAND = sqlite-pm
ifeq ($(origin SQLITE),undefined)
SQLITE := $(if $(call can_link,sqlite3.h,sqlite3),-lsqlite3)
endif
BUILT_COMMAND := $(if $(LEFT_OUT),,$(if $(SQLITE),$(BUILD)/$(COMMAND)))
REPORT += $(if $(BUILT_COMMAND),,'the command: LEFT OUT$(comma) as it needs files and libsqlite3')

all: $(BUILD)/$(LOADABLE) $(BUILT_COMMAND)

$(BUILD)/$(LOADABLE): $(CORE_OBJECTS) $(EXT_OBJECTS)
	$(LINK) $(SHARED) -o $@ $^ $(LIBS)
	@printf '%s\n' 'Built $@' && printf '  %s\n' $(REPORT)

$(BUILD)/$(COMMAND): $(call objects,$(COMMAND_SOURCES)) $(BUILD)/obj/recipes.o \
    $(CORE_OBJECTS) $(EXT_OBJECTS)
	$(LINK) $(COMMAND_LDFLAGS) -o $@ $^ $(SQLITE) $(LIBS)
	@echo 'Built $@'

# The folder changes when a recipe is removed.
$(BUILD)/obj/recipes.o: sql/recipes $(wildcard sql/recipes/*.sql) packaging/embed_recipes.sh \
    $(BUILD)/settings
	@mkdir -p $(@D)
	sh packaging/embed_recipes.sh $(sort $(filter %.sql,$^)) >$(@:.o=.c)
	$(CC) $(ALL_CFLAGS) -c -o $@ $(@:.o=.c)

# Changes only with the settings, so that a library installed later leads to a new build.
SETTINGS := $(subst ',,$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(LIBS))
$(BUILD)/settings: always
	@mkdir -p $(@D)
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

demo:
	@$(NEEDS) build codecs shell
	@$(MAKE) -s all
	sqlite3 -bail :memory: '.read sql/demo.sql'
	@printf '\nA whole job without SQL: in-silico PCR with a sheet of primers\n'
	$(BUILD)/$(COMMAND) pcr sql/data/primers.csv sql/data/lambda.fa --mismatches 2

clean:
	rm -rf build

# ---- Installing ----

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*define PM_VERSION "\(.*\)"/\1/p' src/pm.h)
INSTALLED := lib/sqlite-pm/$(LOADABLE) lib/libsqlite-pm.a lib/pkgconfig/sqlite-pm.pc \
             include/sqlite_pm.h include/sqlite-pm/pm.h bin/$(COMMAND) share/man/man1/sqlite-pm.1
TO = "$(DESTDIR)$(PREFIX)"

# With SQLITE_CORE it calls SQLite directly, not through the table that a loader passes.
$(BUILD)/obj/static/%.o: ext/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -DSQLITE_CORE -MMD -MP -c -o $@ $<

$(BUILD)/libsqlite-pm.a: $(CORE_OBJECTS) $(EXT_SOURCES:ext/%.c=$(BUILD)/obj/static/%.o)
	rm -f $@
	$(AR) qcs $@ $^

install: all $(BUILD)/libsqlite-pm.a
	mkdir -p $(TO)/lib/sqlite-pm $(TO)/lib/pkgconfig $(TO)/include/sqlite-pm
	install -m 755 $(BUILD)/$(LOADABLE) $(TO)/lib/sqlite-pm
	install -m 644 $(BUILD)/libsqlite-pm.a $(TO)/lib
	install -m 644 ext/sqlite_pm.h $(TO)/include
	install -m 644 src/pm.h $(TO)/include/sqlite-pm
	printf '%s\n' "prefix=$(PREFIX)" 'loadable=$${prefix}/lib/sqlite-pm/$(LOADABLE)' '' \
	    'Name: sqlite-pm' 'Description: Search protein, DNA and text rows inside SQLite' \
	    'Version: $(VERSION)' 'Requires: sqlite3 >= 3.40' 'Cflags: -I$${prefix}/include' \
	    'Libs: -L$${prefix}/lib -lsqlite-pm $(strip $(LIBS))' >$(TO)/lib/pkgconfig/sqlite-pm.pc
	chmod 644 $(TO)/lib/pkgconfig/sqlite-pm.pc
ifneq ($(BUILT_COMMAND),)
	$(BUILT_COMMAND) --man >$(BUILD)/sqlite-pm.1
	mkdir -p $(TO)/bin $(TO)/share/man/man1
	install -m 755 $(BUILT_COMMAND) $(TO)/bin
	install -m 644 $(BUILD)/sqlite-pm.1 $(TO)/share/man/man1
endif

uninstall:
	rm -f $(addprefix $(TO)/,$(INSTALLED))
	rmdir $(TO)/lib/sqlite-pm $(TO)/include/sqlite-pm 2>/dev/null || true

dist:
	rm -rf build/sqlite-pm-$(VERSION)
	mkdir -p build/sqlite-pm-$(VERSION)
	tar cf - --exclude __pycache__ --exclude build --exclude '*.egg-info' Makefile README.md \
	    .ci .clang-* .gitignore docs ext packaging sql src tests | tar xf - -C build/sqlite-pm-$(VERSION)
	tar czf build/sqlite-pm-$(VERSION).tar.gz -C build sqlite-pm-$(VERSION)
	rm -rf build/sqlite-pm-$(VERSION)

include tests/tests.mk $(sort $(wildcard packaging/*.mk))

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)

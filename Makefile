# make          builds build/pm.so and installs nothing
# make demo     searches the samples in the sqlite3 shell
# make test     runs the tests; SANITIZE=address,undefined runs them under sanitizers
# make lint     runs the formatter's check, the linters and the strict warnings
# make fuzz, make coverage, make hosts   see docs/testing.md
# make bench    prints the speed ratios; BENCH=exact picks one benchmark
# make experiments   reruns the papers' experiments; PAPER=dc picks one
# make crosscheck    compares hits on real data with those of other tools
#
# All but the first install the Debian packages that they lack.
#
# pm_fastx uses the compression libraries that are installed. ISAL=0, ZLIB=0, ZSTD=0, XZ=0 and BZIP2=0
# leave one out; FASTX=0 leaves out pm_fastx itself.

CFLAGS ?= -O2
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
NEEDS := sh tests/needs.sh

WARNINGS := -Wall -Wextra
ifdef SANITIZE
INSTRUMENT := -g -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
endif
ALL_CFLAGS = -std=c11 -fPIC -fvisibility=hidden -Isrc -Iext $(WARNINGS) $(filter -D%,$(FEATURES)) \
             $(CPPFLAGS) $(CFLAGS) $(INSTRUMENT)
LINK = $(CC) $(CFLAGS) $(INSTRUMENT) $(LDFLAGS)

# $(call use,SWITCH,header,library): links the library if it is there and not switched off.
hash := \#
can_link = $(shell printf '$(hash)include <%s>\nint main(void) { return 0; }' $(1) | \
    $(CC) $(CPPFLAGS) $(LDFLAGS) -x c - -l$(2) -o /dev/null 2>/dev/null && echo yes)
use = $(if $(filter 0,$($(1))),,$(if $(call can_link,$(2),$(3)),-DPM_HAVE_$(1) -l$(3)))

ifeq ($(FASTX),0)
FEATURES := -DPM_OMIT_FASTX
LEFT_OUT := src/fastx/% ext/fastx.c
else
FEATURES := $(or $(call use,ISAL,isa-l/igzip_lib.h,isal),$(call use,ZLIB,zlib.h,z)) \
    $(call use,ZSTD,zstd.h,zstd) $(call use,XZ,lzma.h,lzma) $(call use,BZIP2,bzlib.h,bz2)
endif
LIBS := $(filter -l%,$(FEATURES)) -lm $(LDLIBS)

# A load that fails half-way leaves functions registered, so the library must stay mapped.
SHARED := -shared -Wl,-z,nodelete

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
CORE_SOURCES := $(filter-out $(LEFT_OUT),$(sort $(wildcard src/*/*.c)))
EXT_SOURCES := $(filter-out $(LEFT_OUT),$(sort $(wildcard ext/*.c ext/*/*.c)))
CORE_OBJECTS := $(call objects,$(CORE_SOURCES))
EXT_OBJECTS := $(call objects,$(EXT_SOURCES))

.PHONY: all always demo clean
.SECONDARY:
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

all: $(BUILD)/pm.so

$(BUILD)/pm.so: $(CORE_OBJECTS) $(EXT_OBJECTS)
	$(LINK) $(SHARED) -o $@ $^ $(LIBS)

# Changes only with the settings, so that a library installed later leads to a new build.
SETTINGS := $(subst ',,$(CC) $(ALL_CFLAGS) $(LIBS))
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

clean:
	rm -rf build

include tests/tests.mk

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)

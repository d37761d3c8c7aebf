# make          builds build/pm.so and installs nothing
# make demo     searches the samples in the sqlite3 shell
# make test     runs the tests; SANITIZE=address,undefined runs them under sanitizers
# make lint     runs the formatter's check, the linters and the strict warnings
# make bench    prints the speed ratios; BENCH=exact picks one benchmark
# make experiments   reruns the papers' experiments; PAPER=dc picks one
#
# All but the first install the Debian packages that they lack.

CFLAGS ?= -O2
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
NEEDS := sh tests/needs.sh

WARNINGS := -Wall -Wextra
ifdef SANITIZE
INSTRUMENT := -g -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
endif
ALL_CFLAGS = -std=c11 -fPIC -fvisibility=hidden -Isrc -Iext $(WARNINGS) $(CPPFLAGS) $(CFLAGS) \
             $(INSTRUMENT)
LINK = $(CC) $(CFLAGS) $(INSTRUMENT) $(LDFLAGS)

LDLIBS += -lm

# A load that fails half-way leaves functions registered, so the library must stay mapped.
SHARED := -shared -Wl,-z,nodelete

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
CORE_SOURCES := $(sort $(wildcard src/*/*.c))
EXT_SOURCES := $(sort $(wildcard ext/*.c ext/*/*.c))
CORE_OBJECTS := $(call objects,$(CORE_SOURCES))
EXT_OBJECTS := $(call objects,$(EXT_SOURCES))

.PHONY: all demo clean
.SECONDARY:
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

all: $(BUILD)/pm.so

$(BUILD)/pm.so: $(CORE_OBJECTS) $(EXT_OBJECTS)
	$(LINK) $(SHARED) -o $@ $^ $(LDLIBS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

demo:
	@$(NEEDS) build shell
	@$(MAKE) -s all
	sqlite3 -bail :memory: '.read sql/demo.sql'

clean:
	rm -rf build

include tests/tests.mk

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)

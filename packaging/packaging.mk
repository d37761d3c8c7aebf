# The ways in that need no build by the user; see docs/install.md. Included by the Makefile.

.PHONY: amalgamation portable wheel windows-wheel npm host-amalgamation host-packages

amalgamation: $(BUILD)/sqlite-pm.c

$(BUILD)/sqlite-pm.c: $(SOURCES) $(wildcard src/*.h ext/*.h */*/*.h src/*/*/*.h) \
    $(wildcard packaging/*.py packaging/*.h)
	@mkdir -p $(@D)
	@$(PYTHON) -B packaging/amalgamate.py $(@D) $(SOURCES) --reader $(filter $(READER),$(SOURCES))
	@echo 'Wrote $@ and $(@:.c=.h). Compression and regex are LEFT OUT of it unless'
	@echo 'you define their macros, which its first lines list.'

# What every ready-built library carries; see libraries.sh.
LINKED_IN := isal zstd xz bzip2 pcre2

# The linker finds the archives before any shared library. None of their names is exported, as the
# host may have its own zstd or PCRE2.
PORTABLE := build/portable
PORTABLE_LDFLAGS := -L$(PORTABLE)/libraries/lib -s \
    -Wl,--exclude-libs,ALL,--gc-sections,-z,defs,-z,noexecstack

portable:
	@$(NEEDS) build codecs sources
	@CC='$(CC)' sh packaging/libraries.sh $(PORTABLE)/libraries $(LINKED_IN)
	@rm -f $(PORTABLE)/pm.so
	@$(MAKE) -s -j$(JOBS) all BUILD=$(PORTABLE) ZLIB=0 \
	    CPPFLAGS='-isystem $(PORTABLE)/libraries/include $(CPPFLAGS)' \
	    LDFLAGS='$(PORTABLE_LDFLAGS) $(LDFLAGS)'
	@cp $(PORTABLE)/libraries/NOTICES $(PORTABLE)

# $(call wheel_of,library)
wheel_of = $(NEEDS) packaging && PM_LIBRARY='$(CURDIR)/$(1)' \
    $(PYTHON) -m build --wheel --no-isolation --outdir build ext/python >build/wheel.log 2>&1 && \
    tail -1 build/wheel.log || { cat build/wheel.log; false; }

wheel: portable
	@$(call wheel_of,$(PORTABLE)/pm.so)

windows-wheel: windows
	@$(call wheel_of,build/windows/pm.dll)

# The folders are named as Node names platforms. WINDOWS=0 spares the cross-compiler.
NPM := build/npm
NPM_WINDOWS := $(if $(filter 0,$(WINDOWS)),,windows)

npm: portable $(NPM_WINDOWS)
	@$(NEEDS) node
	@rm -rf $(NPM) && cp -R ext/node $(NPM)
	@install -D -m 644 -t $(NPM)/linux-$$(node -p process.arch) $(PORTABLE)/pm.so $(PORTABLE)/NOTICES
	@$(if $(NPM_WINDOWS),install -D -m 644 -t $(NPM)/win32-x64 build/windows/pm.dll build/windows/NOTICES,\
	    echo 'Windows: LEFT OUT of the package, by WINDOWS=0')
	@cd $(NPM) && npm pkg set version=$(VERSION) && \
	    echo "Wrote build/$$(npm pack --silent --pack-destination ..)"

# ---- Tests, outside the checkout ----

# SQLite's own amalgamation, and its shell.
SQLITE_SOURCE := build/sqlite-source

$(SQLITE_SOURCE)/sqlite3.c:
	sh packaging/sources.sh sqlite3
	mkdir -p $(@D)
	cd $(@D) && ../sources/sqlite3/configure --disable-tcl >configure.log 2>&1 && \
	    MAKEFLAGS= make -s shell.c sqlite3.c >>configure.log

host-amalgamation: amalgamation
	@$(NEEDS) build codecs shell test sources packaging windows
	@$(MAKE) -s -j$(JOBS) test-programs $(SQLITE_SOURCE)/sqlite3.c build/sqlite/libsqlite3.so.0
	@PM_BUILD='$(BUILD)' PM_PYTHON='$(PYTHON)' \
	    tclsh tests/hosts/amalgamation.test $(SQLITE_SOURCE) build/sqlite/package/deps/sqlite3

host-packages: npm wheel windows-wheel
	@$(NEEDS) shell test r
	@$(MAKE) -s -j$(JOBS) test-programs $(JS_TOOLS)
	@PM_BUILD='$(BUILD)' PM_PYTHON='$(PYTHON)' tclsh tests/hosts/packages.test

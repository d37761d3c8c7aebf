# The ways in that need no build by the user; see docs/install.md. Included by the Makefile.

.PHONY: amalgamation portable wheel windows-wheel npm conda
.PHONY: host-amalgamation host-packages host-conda

amalgamation: $(BUILD)/sqlite-pm.c

$(BUILD)/sqlite-pm.c: $(SOURCES) $(wildcard src/*.h ext/*.h */*/*.h src/*/*/*.h) \
    $(wildcard packaging/*.py packaging/*.h)
	@mkdir -p $(@D)
	@$(PYTHON) -B packaging/amalgamate.py $(@D) $(SOURCES) --reader $(filter $(READER),$(SOURCES))
	@echo 'Wrote $@ and $(@:.c=.h). Compression and regex are LEFT OUT of it unless'
	@echo 'you define their macros, which its first lines list.'

# What every ready-built library carries; see libraries.sh.
LINKED_IN := isal zstd xz bzip2 pcre2

# $(call headers_of,prefix): every object includes versions.h, so a new library rebuilds them all.
headers_of = -isystem $(1)/include -include $(1)/versions.h

# conda-forge's copy of glibc 2.17, which is that of RHEL 7.
build/sysroot/installed:
	sh packaging/conda.sh $(@D) sysroot_linux-$(patsubst x86_64,64,$(shell uname -m))=2.17
	touch $@

# The linker finds the archives before any shared library. None of their names is exported, as the
# host may have its own zstd or PCRE2.
PORTABLE := build/portable
PORTABLE_LDFLAGS := -L$(PORTABLE)/libraries/lib -s \
    -Wl,--exclude-libs,ALL,--gc-sections,--as-needed,-z,defs,-z,noexecstack

# The compiler's wrapper is found through PATH, since CC cannot hold a path with spaces.
portable: export PATH := $(CURDIR)/packaging:$(PATH)
portable: build/sysroot/installed
	@$(NEEDS) build sources node
	@CC='with-old-glibc $(CC)' HOST= \
	    sh packaging/libraries.sh $(PORTABLE)/libraries $(LINKED_IN) sqlite
	@$(MAKE) -s -j$(JOBS) all BUILD=$(PORTABLE) ZLIB=0 CC='with-old-glibc $(CC)' \
	    SQLITE=-lsqlite3 CPPFLAGS='$(call headers_of,$(PORTABLE)/libraries) $(CPPFLAGS)' \
	    LDFLAGS='$(PORTABLE_LDFLAGS) $(LDFLAGS)' LDLIBS='-ldl $(LDLIBS)'
	@sh packaging/check_portable.sh $(PORTABLE)/pm.so $(PORTABLE)/sqlite-pm
	@cp $(PORTABLE)/libraries/NOTICES $(PORTABLE)

# $(call wheel_of,library)
wheel_of = $(NEEDS) packaging && rm -rf ext/python/build && PM_LIBRARY='$(CURDIR)/$(1)' \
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

# The package takes its libraries from conda-forge, so that they are updated with the environment.
CONDA_CHANNEL := build/conda

build/rattler/installed:
	sh packaging/conda.sh $(@D) rattler-build
	touch $@

conda: export PATH := $(CURDIR)/build/rattler/bin:$(PATH)
conda: dist build/rattler/installed
	@rm -rf $(CONDA_CHANNEL)
	@PM_VERSION=$(VERSION) MAKEFLAGS= rattler-build build --recipe packaging/conda/recipe.yaml \
	    --channel conda-forge --output-dir $(CONDA_CHANNEL) >build/conda.log 2>&1 || \
	    { tail -40 build/conda.log; false; }
	@echo Wrote $(CONDA_CHANNEL)/*/sqlite-pm-*.conda

# ---- Tests, outside the checkout ----

# SQLite's own amalgamation, and its shell.
SQLITE_SOURCE := build/sqlite-source

build/sources/sqlite3.version: always
	@sh packaging/sources.sh sqlite3

$(SQLITE_SOURCE)/sqlite3.c: build/sources/sqlite3.version
	rm -rf $(@D) && mkdir -p $(@D)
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
	@PM_BUILD='$(BUILD)' tclsh tests/hosts/sources.test
	@PM_BUILD='$(BUILD)' PM_PYTHON='$(PYTHON)' tclsh tests/hosts/packages.test

host-conda: conda build/sysroot/installed
	@$(NEEDS) build codecs test
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/test/probe.so
	@PM_BUILD='$(BUILD)' tclsh tests/hosts/conda.test

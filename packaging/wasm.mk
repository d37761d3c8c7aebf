# make wasm        builds SQLite with the extension as build/wasm/sqlite3.mjs and sqlite3.wasm
# make host-wasm   tests that build in Node, and sees that it loads in Chromium

.PHONY: wasm host-wasm

WASM := build/wasm
WASM_WORK := build/emscripten
WASM_SQLITE := build/sources/sqlite3
WASM_API := $(WASM_SQLITE)/ext/wasm

# Emscripten's tools need Debian's modules, which a Node from elsewhere does not look for.
$(WASM_WORK)/%: export NODE_PATH := /usr/share/nodejs

wasm:
	@$(NEEDS) build sources wasm
	@$(MAKE) -s -j$(JOBS) $(WASM)/sqlite3.mjs $(WASM)/NOTICES

# ---- What comes from Debian's sources ----

# ISA-L declares some functions otherwise than it defines them, which WebAssembly does not allow.
# One is mended, and the others are in its compressor, which is never called.
$(WASM_WORK)/NOTICES: always
	CC=emcc AR=emar CFLAGS=-O2 HOST=wasm32-unknown-emscripten \
	    sh packaging/libraries.sh $(@D) $(LINKED_IN)
	sed 's/uint32_t length)/uint64_t length)/' build/sources/libisal/igzip/adler32_base.c | \
	    emcc -O2 -Ibuild/sources/libisal/igzip -x c -c - -o $(@D)/adler32_base.o
	emar d $(@D)/lib/libisal.a igzip_icf_body.o
	emar r $(@D)/lib/libisal.a $(@D)/adler32_base.o

# sqlite3-wasm.c includes sqlite3.c, and sets the options that the JavaScript API counts on. Its
# own choice of file layer takes no locks, so that a second connection would damage a database.
$(WASM_WORK)/sqlite3.o: $(SQLITE_SOURCE)/sqlite3.c packaging/wasm.mk
	@mkdir -p $(@D)
	emcc -O2 -I$(<D) -DSQLITE_ENABLE_MATH_FUNCTIONS -DSQLITE_EXTRA_INIT=pm_register_everywhere \
	    -DSQLITE_DEFAULT_UNIX_VFS='"unix"' -c -o $@ $(WASM_API)/api/sqlite3-wasm.c

# ---- The extension ----

WASM_CFLAGS = -std=c11 -O2 -msimd128 -Wall -Wextra -Wconversion -Isrc -Iext -DSQLITE_CORE \
    -DSQLITE_THREADSAFE=0 -DPM_OMIT_OUTPUT $(call headers_of,$(WASM_WORK)) \
    -isystem $(SQLITE_SOURCE) $(addprefix -DPM_HAVE_,ISAL ZSTD XZ BZIP2 PCRE2)
WASM_LIBS := -L$(WASM_WORK)/lib -lisal -lzstd -llzma -lbz2 -lpcre2-8

# A page has no files to write, so pm_output is left out.
WRITER := src/io/output.c src/io/spool.c src/io/packers.c src/io/sink_% ext/functions/output% \
    ext/jobs/database_writer.c ext/jobs/make_index.c
wasm_objects = $(patsubst %.c,$(WASM_WORK)/obj/%.o,$(filter-out $(WRITER),$(sort $(wildcard $(1)))))
WASM_CORE := $(call wasm_objects,src/*/*.c src/engine/*/*.c)
WASM_EXT := $(call wasm_objects,$(EXT_SOURCES) ext/wasm/c/*.c)

$(WASM_WORK)/obj/%.o: %.c $(WASM_WORK)/NOTICES | $(SQLITE_SOURCE)/sqlite3.c
	@mkdir -p $(@D)
	emcc $(WASM_CFLAGS) -MMD -MP -c -o $@ $<

# SQLite's API takes addresses for signed, so memory must end at 2 GB. The stack is as large as a
# Linux program's.
WASM_MEMORY := -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sMAXIMUM_MEMORY=2GB -sTOTAL_STACK=8MB

# Beyond those that the API wraps; these are reached through sqlite3.wasm.exports.
WASM_EXPORTS := error_offset get_autocommit interrupt progress_handler stmt_readonly

# Above -O2 the exports would lose their names, by which the API finds them.
$(WASM_WORK)/sqlite3.js: $(WASM_WORK)/sqlite3.o $(WASM_EXT) $(WASM_CORE) packaging/wasm.mk
	{ cat $(WASM_API)/api/EXPORTED_FUNCTIONS.sqlite3-api; printf '_sqlite3_%s\n' $(WASM_EXPORTS); } \
	    >$(@D)/exports
	emcc -O2 -o $@ $(filter %.o,$^) $(WASM_LIBS) -lworkerfs.js --no-entry $(WASM_MEMORY) \
	    -sMODULARIZE -sEXPORT_NAME=startRuntime -sENVIRONMENT=web,worker -sWASM_BIGINT \
	    -sALLOW_TABLE_GROWTH -sDYNAMIC_EXECUTION=0 -sEXPORTED_FUNCTIONS=@$(@D)/exports \
	    -sEXPORTED_RUNTIME_METHODS=ENV,FS

WASM_SCRIPTS := $(addprefix $(WASM_API)/,api/sqlite3-api-prologue.js common/whwasmutil.js \
    jaccwabyt/jaccwabyt.js api/sqlite3-api-glue.js api/sqlite3-api-oo1.js)

$(WASM_WORK)/stripccomments: | $(SQLITE_SOURCE)/sqlite3.c
	cc -o $@ $(WASM_SQLITE)/tool/stripccomments.c

$(WASM)/sqlite3.mjs: $(WASM_WORK)/sqlite3.js $(WASM_WORK)/stripccomments ext/wasm/loader.mjs
	mkdir -p $(@D)
	install -m 644 $(WASM_WORK)/sqlite3.wasm $(@D)
	{ echo '// SQLite with sqlite-pm. NOTICES has the terms of the libraries in it.'; \
	  cat $<; \
	  echo ';function runScripts(self) {'; \
	  cat $(WASM_SCRIPTS) | $(WASM_WORK)/stripccomments; \
	  echo '}'; \
	  sed 's/^export //' ext/wasm/loader.mjs; \
	  echo 'export default makeLoader(startRuntime, runScripts);'; } >$@

$(WASM)/NOTICES: $(WASM_WORK)/NOTICES $(SQLITE_SOURCE)/sqlite3.c
	mkdir -p $(@D)
	notice() { printf '\n======== %s ========\n\n' "$$1" && cat "$$2"; } && { cat $< && \
	    notice "SQLite $$(cat $(WASM_SQLITE).version)" $(WASM_SQLITE)/LICENSE.md && \
	    notice "Emscripten $$(dpkg-query -W -f '$${Version}' emscripten) and its C library" \
	        /usr/share/doc/emscripten/copyright; } >$@

# ---- Tests ----

WASM_CORE_TESTS := $(patsubst tests/%.c,$(WASM_WORK)/test/%,$(wildcard tests/core/*_test.c))
WASM_SUPPORT := $(call wasm_objects,$(filter-out %/emulated_avx512.c,$(SUPPORT_SOURCES)))

$(WASM_WORK)/obj/tests/%.o: WASM_CFLAGS += -Itests -D_GNU_SOURCE -Wno-conversion

# Emscripten's own way to load the .wasm file fails in a Node that has fetch, so it is built in.
$(WASM_WORK)/test/core/%: $(WASM_WORK)/obj/tests/core/%.o $(WASM_SUPPORT) $(WASM_CORE)
	@mkdir -p $(@D)
	emcc -O1 -sASSERTIONS=0 -o $@ $^ $(WASM_LIBS) $(WASM_MEMORY) \
	    -sSINGLE_FILE -sEXIT_RUNTIME -sWASM_BIGINT

host-wasm: wasm
	@$(NEEDS) codecs shell test node browser
	@$(MAKE) -s -j$(JOBS) all $(WASM_CORE_TESTS)
	PM_BUILD=$(WASM_WORK) PM_EMULATOR=node tclsh tests/run.tcl $(JOBS) core/
	node tests/hosts/wasm.mjs $(WASM) $(BUILD)/$(LOADABLE)

-include $(wildcard $(WASM_WORK)/obj/*/*.d $(addprefix $(WASM_WORK)/obj/,*/*/*.d */*/*/*.d))

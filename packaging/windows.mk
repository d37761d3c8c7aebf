# make windows        cross-builds pm.dll and sqlite-pm.exe, which need only Windows' own libraries
# make host-windows   tests them under wine
# Included by the Makefile.

.PHONY: windows host-windows

MINGW := x86_64-w64-mingw32
MINGW_CC := $(MINGW)-gcc-win32
WINDOWS_BUILD := build/windows
WINDOWS_LIBRARIES := $(WINDOWS_BUILD)/libraries
WINDOWS_HOST := $(WINDOWS_BUILD)/host

# Threads are Windows' own, so there is no -pthread; and pm_stay_loaded stands in for -z nodelete.
WINDOWS_SETTINGS = BUILD=$(WINDOWS_BUILD) CC=$(MINGW_CC) LOADABLE=pm.dll ZLIB=0 SANITIZE= \
    COMMAND=sqlite-pm.exe SQLITE=-lsqlite3 SHARED=-shared LIBS='$$(filter -l%,$$(FEATURES))' \
    CPPFLAGS='$(call headers_of,$(WINDOWS_LIBRARIES)) -idirafter tests/hosts/windows' \
    LDFLAGS='-L$(WINDOWS_LIBRARIES)/lib -static -s -Wl,--no-insert-timestamp'

windows:
	@$(NEEDS) build sources node windows
	@CC=$(MINGW_CC) AR=$(MINGW)-ar HOST=$(MINGW) \
	    sh packaging/libraries.sh $(WINDOWS_LIBRARIES) $(LINKED_IN) sqlite
	@$(MAKE) -s -j$(JOBS) all $(WINDOWS_SETTINGS)
	@{ cat $(WINDOWS_LIBRARIES)/NOTICES && \
	    printf '======== mingw-w64 %s: start-up code, printf and mathematics ========\n\n' \
	        "$$(dpkg-query -W -f '$${Version}' mingw-w64-common)" && \
	    cat /usr/share/doc/mingw-w64-common/copyright && \
	    printf '\n======== libgcc %s ========\n\n%s\n' \
	        "$$(dpkg-query -W -f '$${Version}' gcc-mingw-w64-x86-64-win32)" \
	        'Under the GNU GPL, version 3, with the GCC Runtime Library Exception, version 3.1.'; \
	    } >$(WINDOWS_BUILD)/NOTICES

# ---- Under wine ----

$(WINDOWS_HOST)/sqlite3.o: $(SQLITE_SOURCE)/sqlite3.c
	mkdir -p $(@D)
	$(MINGW_CC) -O1 -w -DSQLITE_ENABLE_MATH_FUNCTIONS -c -o $@ $<

$(WINDOWS_HOST)/sqlite3.exe: $(WINDOWS_HOST)/sqlite3.o
	$(MINGW_CC) -O1 -w -s -o $@ $(SQLITE_SOURCE)/shell.c $<

$(WINDOWS_HOST)/embedder.exe: tests/hosts/windows/embedder.c $(WINDOWS_HOST)/sqlite3.o
	$(MINGW_CC) -std=c11 -O1 $(WARNINGS) -Wconversion -I$(SQLITE_SOURCE) -s -o $@ $^

host-windows: windows
	@$(NEEDS) codecs shell test wine
	@ln -sfn /usr/include/simde $(WINDOWS_LIBRARIES)/include/simde
	@$(MAKE) -s -j$(JOBS) core-tests $(WINDOWS_SETTINGS)
	@$(MAKE) -s -j$(JOBS) all $(BUILD)/test/probe.so $(WINDOWS_HOST)/sqlite3.exe \
	    $(WINDOWS_HOST)/embedder.exe
	@PM_BUILD='$(BUILD)' tclsh tests/hosts/windows.test

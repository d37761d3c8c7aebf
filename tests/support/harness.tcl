# The harness of the SQL tests. A test file sources this, runs its tests on the connection `db`,
# and ends with `finish_test`. Tests run from the top of the checkout.

package require sqlite3
fconfigure stdout -encoding utf-8

# Test files are UTF-8 whatever the locale, so read the caller again if it was misread.
if {[encoding system] ne "utf-8"} {
    encoding system utf-8
    source $argv0
}

# The sqlite3 shell refuses any SQLite but its own, so only this process gets one from PM_SQLITE.
if {[info exists env(PM_SQLITE)]} {
    unset env(LD_LIBRARY_PATH)
    if {![package vsatisfies [sqlite3 -version] 3.50-]} {error "PM_SQLITE gave SQLite [sqlite3 -version]"}
}

set build [file normalize [expr {[info exists env(PM_BUILD)] ? $env(PM_BUILD) : "build"}]]
set scratch $build/test/scratch/[file rootname [file tail $argv0]]
file delete -force $scratch
file mkdir $scratch
array set tally {passed 0 failed 0 skipped 0}

# The library that new connections load, as a file and its entry point.
set library [list $build/pm.so sqlite3_pm_init]

proc load_library {handle file entry} {
    $handle enable_load_extension 1
    $handle eval {SELECT load_extension($file, $entry)}
}

# Opens a connection with the extension and the probes loaded. NULL reads as the word NULL.
proc open_db {handle {file :memory:} args} {
    sqlite3 $handle $file {*}$args
    $handle nullvalue NULL
    load_library $handle {*}$::library
    load_library $handle $::build/test/probe.so sqlite3_probe_init
}

# As open_db, with these fast paths off and all others on.
proc open_db_without {paths handle file} {
    set before [array get ::env PM_DISABLE]
    set ::env(PM_DISABLE) $paths
    try {open_db $handle $file} finally {
        unset ::env(PM_DISABLE)
        array set ::env $before
    }
}

proc reset_db {{file :memory:}} {
    catch {db close}
    open_db db $file
}

proc execsql {sql {handle db}} {
    uplevel #0 [list $handle eval $sql]
}

# Gives {0 rows} or {1 message}.
proc catchsql {sql {handle db}} {
    list [catch {execsql $sql $handle} result] $result
}

# Compares as lists, so that expected rows can be laid out freely.
proc same_result {got expected} {
    if {$got eq $expected} {return 1}
    expr {[string is list $got] && [string is list $expected] &&
          [list {*}$got] eq [list {*}$expected]}
}

set has_fast_paths [expr {![info exists env(PM_DISABLE)] || $env(PM_DISABLE) eq ""}]
set about_fast_paths {}

# Under PM_DISABLE, skips the tests whose names fit these glob patterns. It is for tests of how much
# work a search does or how it is explained, and never for a test of its answers alone.
proc needs_fast_paths {args} {
    if {!$::has_fast_paths} {lappend ::about_fast_paths {*}$args}
}

proc record {name ok got expected} {
    foreach pattern $::about_fast_paths {
        if {[string match $pattern $name]} {return [incr ::tally(skipped)]}
    }
    incr ::tally([expr {$ok ? "passed" : "failed"}])
    if {$ok} return
    puts "FAILED $name\n  expected: [string range $expected 0 1999]"
    puts "       got: [string range $got 0 1999]"
}

proc do_test {name script expected} {
    set threw [catch {uplevel #0 $script} got]
    record $name [expr {!$threw && [same_result $got $expected]}] $got $expected
}

proc do_execsql_test {name sql {expected {}}} {
    do_test $name [list execsql $sql] $expected
}

proc do_catchsql_test {name sql expected} {
    do_test $name [list catchsql $sql] $expected
}

# The statement must fail with a message that fits the glob pattern.
proc do_error_test {name sql pattern} {
    lassign [catchsql $sql] failed message
    record $name [expr {$failed && [string match $pattern $message]}] $message "error $pattern"
}

proc skip_test {name reason} {
    incr ::tally(skipped)
    puts "skipped $name: $reason"
}

proc read_file {path {translation auto}} {
    set channel [open $path]
    fconfigure $channel -translation $translation
    try {read $channel} finally {close $channel}
}

proc write_file {path contents {translation lf}} {
    set channel [open $path w]
    fconfigure $channel -translation $translation
    puts -nonewline $channel $contents
    close $channel
    return $path
}

# Seeded, so that a failure can be run again.
expr {srand(20240229)}

proc random_below {limit} {
    expr {int(rand() * $limit)}
}

proc random_item {items} {
    lindex $items [random_below [llength $items]]
}

proc random_text {alphabet length} {
    set letters [split $alphabet ""]
    set text ""
    for {set i 0} {$i < $length} {incr i} {append text [random_item $letters]}
    return $text
}

# A second connection watches SQLite's heap, which all of the extension's memory comes from.
sqlite3 monitor :memory:
load_library monitor $build/test/probe.so sqlite3_probe_init

proc heap_used {} {
    monitor onecolumn {SELECT heap_used()}
}

# By how many bytes the heap rose, at most, while the script ran.
proc heap_growth {script} {
    set before [heap_used]
    monitor eval {SELECT heap_peak()}
    uplevel #0 $script
    expr {[monitor onecolumn {SELECT heap_peak()}] - $before}
}

proc finish_test {} {
    catch {db close}
    do_test "closing frees all memory" {expr {[heap_used] - $heap_at_start}} 0
    set skips [expr {$::tally(skipped) ? ", $::tally(skipped) skipped" : ""}]
    puts "$::tally(passed) passed, $::tally(failed) failed$skips"
    if {$::tally(failed) == 0} {file delete -force $::scratch}
    exit [expr {$::tally(failed) > 0}]
}

heap_growth heap_used
set heap_at_start [heap_used]
reset_db

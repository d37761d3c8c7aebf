# Usage: tclsh tests/run.tcl JOBS [WORD]
# Runs every test program (or those whose path holds WORD), JOBS at a time, and adds up their
# closing lines. `make test` builds the programs and calls this.

lassign $argv jobs only
array set total {passed 0 failed 0 skipped 0}

proc setting {name} {
    if {[info exists ::env($name)]} {return $::env($name)}
}

proc commands {} {
    set build $::env(PM_BUILD)
    set commands {}
    foreach source [lsort [glob tests/*/*_test.c]] {
        dict set commands $source [list {*}[setting PM_EMULATOR] \
            $build/test/[file rootname [string range $source 6 end]]]
    }
    foreach script [lsort [glob tests/sql/*.test]] {
        dict set commands $script [list {*}[preload] [info nameofexecutable] $script]
    }
    return $commands
}

# Tcl keeps memory until it exits, so under ASan leaks are left to the harness's own check.
proc preload {} {
    if {[setting PM_PRELOAD] eq ""} {return {}}
    return [list env LD_PRELOAD=$::env(PM_PRELOAD) ASAN_OPTIONS=detect_leaks=0 \
                LD_LIBRARY_PATH=[setting PM_SQLITE]]
}

proc start {name command} {
    set channel [open [list | {*}$command < /dev/null 2>@1]]
    fconfigure $channel -blocking 0
    set ::output($channel) ""
    fileevent $channel readable [list collect $name $channel]
}

proc collect {name channel} {
    append ::output($channel) [read $channel]
    if {![eof $channel]} return
    fconfigure $channel -blocking 1
    set crashed [catch {close $channel}]
    report $name [string trimright $::output($channel)] $crashed
    unset ::output($channel)
    set ::finished $name
}

proc report {name output crashed} {
    set closing {(?:^|\n)((\d+) passed, (\d+) failed(?:, (\d+) skipped)?)$}
    if {![regexp $closing $output -> line passed failed skipped] || ($crashed && $failed == 0)} {
        lassign {"did not finish" 0 1 0} line passed failed skipped
    } else {
        regsub $closing $output "" output
    }
    if {$output ne ""} {puts $output}
    puts [format "%-36s %s" $name [string map {passed ok} $line]]
    incr ::total(passed) $passed
    incr ::total(failed) $failed
    incr ::total(skipped) [expr {$skipped eq "" ? 0 : $skipped}]
}

dict for {name command} [dict filter [commands] key *$only*] {
    while {[array size output] >= $jobs} {vwait finished}
    start $name $command
}
while {[array size output] > 0} {vwait finished}

set skips [expr {$total(skipped) ? ", $total(skipped) skipped" : ""}]
puts "$total(passed) passed, $total(failed) failed$skips"
exit [expr {$total(failed) > 0 || $total(passed) == 0}]

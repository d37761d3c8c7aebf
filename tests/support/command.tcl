# For tests of the command. They run a copy of it in a folder outside the checkout, among copies of
# the samples, with the library beside it for the scripts of --sql.
source tests/support/harness.tcl

set checkout [pwd]
set outside [file normalize [exec mktemp -d]]
file mkdir $outside/bin
file copy [file normalize $build/sqlite-pm] [file normalize $build/pm.so] {*}[glob sql/data/*] $outside
file rename $outside/sqlite-pm $outside/pm.so $outside/bin
set env(PATH) $outside/bin:$env(PATH)
cd $outside

# Gives the exit status, standard output and standard error.
proc outcome {args} {
    set status 0
    try {
        exec {*}$args >$::scratch/out 2>$::scratch/err
    } trap CHILDSTATUS {- options} {
        set status [lindex [dict get $options -errorcode] 2]
    }
    list $status [read_file $::scratch/out lf] [string trimright [read_file $::scratch/err]]
}

# Gives the fields of all rows of a job that must succeed, without the heading.
proc rows {args} {
    lassign [outcome sqlite-pm {*}$args] status output errors
    if {$status != 0} {error "exit status $status: $errors"}
    concat {*}[lmap line [lrange [split $output \n] 1 end-1] {split $line \t}]
}

proc warnings {args} {
    lassign [outcome sqlite-pm {*}$args] status - errors
    if {$status != 0} {error "exit status $status: $errors"}
    lmap line [split $errors \n] {regsub {^sqlite-pm \w+: warning: } $line ""}
}

# The job must end with that status and a message that fits the glob pattern, and print no result.
proc do_refusal_test {words status pattern} {
    lassign [outcome sqlite-pm {*}$words] got output errors
    record "sqlite-pm $words" [expr {$got == $status && $output eq "" && [string match $pattern $errors]}] \
        [list $got $output $errors] [list $status $pattern]
}

proc files_in {folder} {
    lsort [lmap name [glob -nocomplain -tails -directory $folder * .*] {
        if {$name in {. ..}} continue else {set name}
    }]
}

proc come_back {} {
    cd $::checkout
    file delete -force $::outside
    finish_test
}

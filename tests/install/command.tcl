# What must hold for the sqlite-pm command, however it was installed. Source outside.tcl first.

file copy $checkout/sql/data/lambda.fa $outside
file link -symbolic $outside/sql $checkout/sql
write_file $outside/reads.fq "@r1\nGATTACAGATTACAGATTACAGATTAGATCGGAAGAGC\n+\n[string repeat I 38]\n"
set ecori_sites {21226 26104 31747 39168 44972}

# The values under one heading of tab-separated rows.
proc column_of {heading rows} {
    set lines [lassign [split [string trim $rows] \n] headings]
    set at [lsearch -exact [split $headings \t] $heading]
    lmap line $lines {lindex [split $line \t] $at}
}

# `command` is a list of words.
proc do_job_tests {name command} {
    do_test $name-finds "column_of start \[run $command find EcoRI lambda.fa\]" $::ecori_sites
    do_test $name-indexes "
        file delete lambda.db
        run $command index lambda.fa -o lambda.db
        column_of start \[run $command find EcoRI lambda.db\]" $::ecori_sites
    foreach {ending unpacker} {gz gzip zst zstd xz xz bz2 bzip2} {
        do_test $name-writes-$ending "
            file delete trimmed.fq.$ending
            run $command trim reads.fq --adapter AGATCGGAAGAGC -o trimmed.fq.$ending
            lindex \[run $unpacker -dc trimmed.fq.$ending\] 1" GATTACAGATTACAGATTACAGATT
    }
}

# Runs a script with the folder first on PATH, and a minute to finish.
proc in_bash {folder script} {run env PATH=$folder:$::env(PATH) timeout 60 bash -c $script}

# For a command in `folder`, whose --sql is to load `library`.
proc do_command_tests {name folder library} {
    do_job_tests $name [list $folder/sqlite-pm]
    foreach {what script expected} [list \
        reads-a-pipe {gzip -c lambda.fa | sqlite-pm find EcoRI - | tail -n +2 | cut -f3} $::ecori_sites \
        sql-runs {sqlite-pm find EcoRI lambda.fa --sql | sqlite3 -init /dev/null | tail -n +2 | cut -f3} $::ecori_sites \
        sql-names-its-library {sqlite-pm find EcoRI lambda.fa --sql | grep '^.load'} [list .load $library] \
        exit-status {sqlite-pm find EcoRI absent.fa 2>&-; echo $?; sqlite-pm absent 2>&-; echo $?} {1 2} \
        closed-pipe-is-quiet {yes $'>r\nGAATTC' | sqlite-pm find EcoRI - | head -1 | cut -f1} id \
        ctrl-c {
            mkdir stopped
            yes $'>r\nACGT' | timeout --preserve-status -s INT 1 sqlite-pm find EcoRI - -o stopped/hits
            echo $?
            rmdir stopped
        } 130] {
        do_test $name-$what [list in_bash $folder $script] $expected
    }
}

# The manual's shell block that holds `word`, without the lines that fit `skipped`.
proc commands_of_manual {word skipped} {
    set lines [split [read_file [snippet sh $word]] \n]
    return "set -e\n[join [lsearch -all -inline -not -regexp $lines $skipped] \n]"
}

# The words that run a program on the glibc 2.17 in build/sysroot, through that glibc's own loader.
proc with_old_glibc {program} {
    set libraries [glob $::checkout/build/sysroot/*/sysroot/lib64]
    list $libraries/ld-2.17.so --inhibit-cache --library-path $libraries $program
}

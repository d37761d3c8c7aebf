# For tests that use the product as its users do: in a folder outside the checkout, by the manual.
source tests/support/harness.tcl

set checkout [pwd]
set outside [exec mktemp -d]
set prefix $outside/prefix
set manual [read_file docs/install.md]
set version [db onecolumn {SELECT pm_version()}]
foreach inherited {MAKEFLAGS MFLAGS MAKELEVEL} {unset -nocomplain env($inherited)}

proc run {args} {exec {*}$args 2>@1}

# Writes the manual's first block of that language which holds `word` to a file, and gives its path.
proc snippet {language {word ""}} {
    foreach {-> code} [regexp -all -inline "```$language\n((?:\[^`\]|`\[^`\])*)```" $::manual] {
        if {[string match *$word* $code]} {
            return [write_file $::outside/snippet.$language [string map [list /usr/local $::prefix] $code]]
        }
    }
    error "the manual has no $language block with '$word'"
}

proc query_with {library sql} {
    run sqlite3 -init /dev/null :memory: ".load $library" $sql
}

proc search_with {library} {
    query_with $library {SELECT pm_find('AGAGACCTT', 'GGTCTC', 'dna')}
}

proc features_of {library} {
    query_with $library {SELECT name FROM pm_features WHERE available}
}

# Runs the SQL tests on a folder that is laid out as build/ is. Gives what failed.
proc failures_of_sql_tests {folder} {
    set script {cd "$0" && PM_BUILD="$1" PM_PRELOAD= tclsh tests/run.tcl "$(getconf _NPROCESSORS_ONLN)" sql/}
    if {[catch {run sh -c $script $::checkout $folder} output]} {
        return [regsub -all -line {^.* 0 failed.*\n} $output ""]
    }
    puts "the SQL tests: [string map {passed ok} [lindex [split $output \n] end]]"
}

proc come_back {} {
    cd $::checkout
    file delete -force $::outside
    finish_test
}

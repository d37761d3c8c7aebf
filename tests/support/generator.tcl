# What the generators of statements share. Each statement is run on one of our tables and on its
# twin, a plain table with the same rows, and the two must agree.
#
# A run is a series of rounds with consecutive seeds. PM_SEED is the first seed, and PM_ROUNDS
# multiplies the number of rounds.

proc setting {name default} {
    expr {[info exists ::env($name)] ? $::env($name) : $default}
}

# Runs the body once for each seed, which it finds in ::seed.
proc for_each_seed {rounds body} {
    set first [setting PM_SEED 1]
    for {set ::seed $first} {$::seed < $first + $rounds * [setting PM_ROUNDS 1]} {incr ::seed} {
        # Tcl's streams for neighbouring seeds are multiples of each other, so scramble the seed.
        expr {srand([zlib crc32 $::seed])}
        uplevel #0 $body
    }
}

# ---- Drawing ----

proc chance {percent} {expr {[random_below 100] < $percent}}

proc between {least most} {expr {$least + [random_below [expr {$most - $least + 1}]]}}

# Picks one of the templates, and fills in that one alone.
proc one_of {args} {uplevel 1 [list subst [random_item $args]]}

# The results of running the script `count` times.
proc several {count script} {
    lmap _ [lrepeat $count {}] {uplevel 1 $script}
}

proc commas {items} {join $items ", "}

proc rowid_name {} {random_item {rowid rowid rowid oid _rowid_}}

# Whether two of these are equal depends on affinity and collation.
set lookalikes {
    '007' '7' 7 7.0 '7.0' {' 7'} {'7 '} '+7' '1e1' 10 '10' x'37' NULL 0.1+0.2 0.3 '0.3' 0 '-0' ''
    9007199254740993 '9007199254740993' 9007199254740992.0 9223372036854775807
    '9223372036854775808' -1 'abc' 'ABC' 'Abc' x'616263' 'é'
}

# A value in SQL: one of the above, or a number up to `most` in one of its spellings.
proc lookalike {most} {
    if {[chance 30]} {return [random_item $::lookalikes]}
    format [random_item {%d %d %d '%d' '%d' '%03d' %d.0 '%d.0' 'k%d' 'K%d'}] [between 1 $most]
}

# ---- One text for both tables ----

# Marks a part of a statement that is spelled differently for our table and for its twin.
proc either {ours twin} {return "\x01$ours\x02$twin\x03"}

proc for_ours {sql} {regsub -all {\x01|\x02[^\x03]*\x03} $sql ""}

proc for_twin {sql} {regsub -all {\x01[^\x02]*\x02|\x03} $sql ""}

# ---- Results ----

# The row that `eval` has put in an array, as a line of SQL literals. Tcl prints 7 and '7' alike,
# but still knows the type of a value when it hands it back to SQLite.
proc literal_row {array} {
    upvar 1 $array row
    commas [lmap column $row(*) {
        set value $row($column)
        db onecolumn {SELECT quote(nullif($value, 'NULL'))}
    }]
}

proc literal_rows {handle sql} {
    set rows {}
    $handle eval $sql row {lappend rows [literal_row row]}
    return $rows
}

proc rows_not_in {rows others} {
    foreach row $others {incr count($row)}
    lmap row $rows {
        if {[incr count($row) -1] >= 0} continue
        set row
    }
}

proc excerpt {rows} {
    set lines [lmap row [lrange $rows 0 7] {regsub -all {(\w{40})\w{20,}} $row {\1...}}]
    if {[llength $rows] > 8} {lappend lines ...}
    join [list "" {*}$lines] "\n--   "
}

# Both results as SQL comments. Of long ones it shows where they differ.
proc describe_results {ours twin} {
    set counts [list [llength $ours] [llength $twin]]
    set part ""
    if {[tcl::mathfunc::max {*}$counts] > 8 && [lsort $ours] eq [lsort $twin]} {
        for {set at 0} {[lindex $ours $at] eq [lindex $twin $at]} {incr at} {}
        lassign [list [lrange $ours $at end] [lrange $twin $at end]] ours twin
        set part ", from row [incr at] on"
    } elseif {[tcl::mathfunc::max {*}$counts] > 8} {
        lassign [list [rows_not_in $ours $twin] [rows_not_in $twin $ours]] ours twin
        set part ", of which the other lacks"
    }
    format "-- Ours gives %d rows%s:%s\n-- The twin gives %d rows%s:%s" \
        [lindex $counts 0] $part [excerpt $ours] [lindex $counts 1] $part [excerpt $twin]
}

proc report_failure {name details} {
    incr ::tally(failed)
    puts "FAILED $name, with PM_SEED=$::seed on SQLite [sqlite3 -version]\n$details\n"
}

# ---- Was anything put to the test? ----

proc note {event} {incr ::noted($event)}

# Each event must have been noted at least so many times for every 100 of `whole`.
proc do_share_tests {whole shares} {
    foreach {event percent} $shares {
        set count [incr ::noted($event) 0]
        set least [expr {max(1, int($::noted($whole) * $percent / 100))}]
        record "enough $event" [expr {$count >= $least}] $count "at least $least"
    }
}

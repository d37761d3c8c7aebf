# Two databases with one history. In the first the table is ours, and in the second it is plain.
#
# A pair is a connection to each: "first" stands for the handles first_ours and first_twin.
# A disagreement is thrown as an error with the code DISAGREE.
#
# ::kind describes the table:
#   module     as in CREATE VIRTUAL TABLE
#   words      its words of `algo`
#   key, text  its two columns that can be written
#   argument   the hidden column that makes a query a search
#   letters    what its texts are made of
#   twin       the plain table's columns

proc kind {field} {dict get $::kind $field}

proc is_index {} {expr {[kind text] eq "seq"}}

proc open_pair {pair file options} {
    foreach side {ours twin} {open_db ${pair}_$side file:$::folder/$file-$side.db?$options -uri 1}
    log $pair ".open file:$::folder/replay-$file.db?$options\n.load $::build/pm"
}

proc close_pair {pair} {
    foreach side {ours twin} {catch {${pair}_$side close}}
}

# ---- The history, as a script for the shell ----

proc log {pair line} {
    if {$pair ne $::logged_pair} {
        lappend ::history ".connection [lsearch {first second copy} $pair]"
        set ::logged_pair $pair
    }
    lappend ::history $line
}

proc begin_history {} {
    set ::history {}
    set ::logged_pair first
}

proc disagree {what ours twin} {
    throw DISAGREE "-- They differ in $what.\n[describe_results $ours $twin]"
}

# ---- Running statements ----

# Runs a statement on both sides, where it must succeed or fail alike. Gives whether it succeeded.
proc run {sql {pair first}} {
    log $pair "[for_ours $sql];"
    set ours_failed [catch {${pair}_ours eval [for_ours $sql]} ours]
    set twin_failed [catch {${pair}_twin eval [for_twin $sql]} twin]
    if {$ours_failed != $twin_failed} {
        disagree success [list [expr {$ours_failed ? "error: $ours" : "done"}]] \
            [list [expr {$twin_failed ? "error: $twin" : "done"}]]
    }
    expr {!$twin_failed}
}

# As `run`, for a statement that has no reason to fail.
proc must_run {sql {pair first}} {
    if {![run $sql $pair]} {error "both sides refuse [for_ours $sql]"}
}

# Runs a query on both sides, which must give the same rows in the same order. Gives those.
proc compare {what sql {pair first}} {
    log $pair "[for_ours $sql];"
    set twin [literal_rows ${pair}_twin [for_twin $sql]]
    if {[catch {literal_rows ${pair}_ours [for_ours $sql]} ours]} {set ours [list "error: $ours"]}
    if {$ours ne $twin} {disagree $what $ours $twin}
    return $twin
}

# ---- The state, which is read from the twin so as not to disturb ours ----

proc table {{pair first}} {
    ${pair}_twin onecolumn {SELECT name FROM sqlite_schema WHERE name IN ('t', 'renamed')}
}

proc in_transaction {} {
    expr {[catch {first_twin eval {BEGIN; COMMIT}}]}
}

# ---- Reading the table ----

proc listing {{pair first}} {
    set length [expr {[is_index] ? ", length" : ""}]
    return "SELECT rowid AS number, [kind key], [kind text]$length FROM [table $pair]"
}

# A search as a query, in the manual's order. The twin is searched with pm_matches.
proc search {argument {pair first}} {
    set table [table $pair]
    if {[is_index]} {
        lassign [list "seq, $argument" "number, start, hit.end, strand"] arguments order
    } else {
        lassign [list "$argument, pattern" "start, hit.end, strand, number"] arguments order
    }
    set columns "[kind key], start, strand, matched"
    either "SELECT rowid AS number, $columns FROM ${table}($argument)" \
        "SELECT number, $columns FROM $table, pm_matches($arguments, '[kind words]') hit\
         ORDER BY $order"
}

# A condition for UPDATE and DELETE: the row has a hit.
proc has_hit {argument} {
    set arguments [expr {[is_index] ? "seq, $argument" : "$argument, pattern"}]
    either "[kind argument] = $argument" "pm_count($arguments, '[kind words]')"
}

proc compare_rows {{pair first}} {
    compare "their rows" "[listing $pair] ORDER BY rowid" $pair
}

proc compare_search {{pair first}} {
    note searches
    if {[compare "a search" [search [search_argument] $pair] $pair] ne ""} {note "searches with hits"}
}

# The command counts as a change, and the twin has nothing like it.
proc run_command {command {pair first}} {
    if {![is_index]} return
    set table [table $pair]
    if {$pair eq "first"} {set ::changes_agree 0}
    must_run [either "INSERT INTO ${table}($table) VALUES ('$command')" ""] $pair
}

proc check_integrity {{pair first}} {
    run_command integrity-check $pair
    compare integrity {PRAGMA integrity_check} $pair
}

# These are read after every step, so they stay in the history only if they differ.
proc compare_counters {} {
    compare last_insert_rowid() {SELECT last_insert_rowid()}
    if {$::changes_agree} {compare changes() {SELECT changes()}}
    set ::history [lrange $::history 0 end-[expr {1 + $::changes_agree}]]
}

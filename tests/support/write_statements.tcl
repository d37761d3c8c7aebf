# Draws statements that write the table of write_pair.tcl.
#
# All letters are cut from the table `pool`, so that statements stay short and searches have hits.

# ---- Values ----

proc piece {start length} {return "(SELECT substr(letters, $start, $length) FROM pool)"}

# A block holds 16,000 letters and a segment 32,768.
proc some_text {} {
    if {[is_index]} {
        set length [random_item {0 1 10 10 40 40 40 300 300 300 3000 15990 17000 33000 70000}]
    } else {
        set length [random_item {3 4 6 8 12 20 30}]
    }
    set text [piece [between 1 300] $length]
    set odd [expr {[is_index] ? [lookalike 9] : "NULL"}]
    one_of {*}[lrepeat 7 $text] lower($text) {CAST($text AS BLOB)} {$odd}
}

# A pattern for an index, or a text for a table of patterns.
proc search_argument {} {
    if {![is_index]} {return [piece [between 1 150] [between 50 200]]}
    piece [one_of {[between 1 300]} {[between 250 330]} {[between 250 330]} {[between 1 34000]}] \
        [random_item {6 8 12 20 30}]
}

proc some_key {} {lookalike 8}

proc some_rowid {} {between -2 30}

proc new_rowid {} {
    set rowid [some_rowid]
    one_of {*}[lrepeat 6 $rowid] '$rowid' $rowid.0 NULL
}

proc conflict_clause {} {
    set clauses {{} {} { OR ABORT} { OR FAIL} { OR IGNORE} { OR REPLACE} { OR REPLACE}}
    if {!$::cursor_is_open} {lappend clauses { OR ROLLBACK}}
    random_item $clauses
}

proc both_columns {} {return "[kind key], [kind text]"}

# ---- Conditions ----

# Any plan meets these rows in the order of their rowids, on which the outcome of conflicts depends.
proc rowid_condition {} {
    set rowid [rowid_name]
    set first [some_rowid]
    one_of {$rowid = $first} {$rowid = '$first'} {$rowid BETWEEN $first AND $first + 6} \
        {$rowid % 4 = [between 0 3]} {$rowid > $first}
}

proc some_condition {} {
    one_of {[rowid_condition]} {[rowid_condition]} {[kind key] = [some_key]} \
        {[kind key] IN ([commas [several 3 some_key]])} {[kind key] IN (SELECT n FROM side)} \
        {[rowid_name] IN ([commas [several 4 some_rowid]])} \
        {([rowid_name] = [some_rowid] OR [kind key] = [some_key])}
}

# ---- Statements ----

# A VALUES clause of one row or a few, each filled in from the template.
proc some_values {template} {
    return "VALUES [commas [several [random_item {1 1 2 4}] {subst ($template)}]]"
}

proc numbered_values {} {some_values {[new_rowid], [some_key], [some_text]}}

proc write_insert {} {
    return "INSERT INTO [table]([both_columns]) [some_values {[some_key], [some_text]}]"
}

proc write_insert_at {} {
    return "INSERT[conflict_clause] INTO [table]([rowid_name], [both_columns]) [numbered_values]"
}

proc write_insert_select {} {
    set rows "FROM [table] WHERE [some_condition] ORDER BY rowid LIMIT 3"
    one_of {INSERT INTO [table]([both_columns]) SELECT [both_columns] $rows} \
        {INSERT[conflict_clause] INTO [table]([rowid_name], [both_columns])\
             SELECT rowid + [between 1 3], [both_columns] $rows} \
        {INSERT INTO [table]([both_columns])\
             SELECT start, matched FROM ([search [search_argument]] LIMIT 3)}
}

proc assignments {} {
    set key [kind key]
    set text [kind text]
    one_of {$key = [some_key]} {$text = [some_text]} {$key = [some_key], $text = [some_text]} \
        {$text = $text || 'A'} {$key = length($text)} {$key = rowid, $text = lower($text)}
}

proc write_update {} {
    return "UPDATE[conflict_clause] [table] SET [assignments] WHERE [some_condition]"
}

# Under OR REPLACE a row can move to where the statement meets it again. SQLite then computes a
# plain table's new values afresh, but never a virtual table's, so the other columns get constants.
proc write_move {} {
    set rowid [one_of {rowid + 1} {rowid + 1} {rowid - 1} {rowid + 3} {28 - rowid} {[some_rowid]}]
    set beside [one_of {} {} {, [kind key] = [some_key]} {, [kind text] = [some_text]}]
    set where [one_of {} { WHERE [rowid_condition]}]
    return "UPDATE[conflict_clause] [table] SET [rowid_name] = $rowid$beside$where"
}

# Each row has one partner at most, or SQLite would be free to choose.
proc write_update_from {} {
    set table [table]
    set column [kind [random_item {key text}]]
    one_of {UPDATE $table SET [kind key] = side.n FROM side WHERE side.n = $table.[rowid_name]} \
        {UPDATE $table SET [kind text] = [some_text] FROM side WHERE side.n = $table.[kind key]} \
        {UPDATE $table SET $column = other.$column FROM $table AS other\
             WHERE other.rowid = $table.rowid + [between 1 3]} \
        {UPDATE[conflict_clause] $table SET [rowid_name] = side.n FROM side\
             WHERE side.n = 7 AND $table.rowid = [some_rowid]}
}

proc write_delete {} {
    return "DELETE FROM [table][expr {[chance 95] ? " WHERE [some_condition]" : ""}]"
}

proc write_through_search {} {
    set where "[has_hit [search_argument]][one_of {} { AND [rowid_condition]}]"
    one_of {DELETE FROM [table] WHERE $where} {UPDATE [table] SET [assignments] WHERE $where}
}

proc triggers {} {
    return "
CREATE TRIGGER feed_insert AFTER INSERT ON feed BEGIN
  INSERT INTO t(rowid, [both_columns]) VALUES (new.at, new.name, new.letters);
  UPDATE t SET [kind key] = last_insert_rowid() WHERE rowid = new.at + 1;
END;
CREATE TRIGGER feed_delete BEFORE DELETE ON feed BEGIN DELETE FROM t WHERE rowid = old.at; END"
}

proc write_by_trigger {} {
    one_of {INSERT[conflict_clause] INTO feed [numbered_values]} \
        {INSERT INTO feed [numbered_values]} {DELETE FROM feed WHERE rowid % 3 = [between 0 2]}
}

# Most of these fail after they have written a row.
proc write_failure {} {
    set into "INSERT INTO [table]([both_columns])"
    set overflow "abs(-9223372036854775807 - (n = 7))"
    set statements {
        {$into SELECT $overflow, [some_text] FROM side}
        {INSERT INTO [table](rowid, [kind text]) VALUES (99, [some_text]), (99, [some_text])}
        {INSERT INTO [table]([rowid_name]) VALUES ([random_item {'abc' 1.5 x'37'}])}
        {UPDATE [table] SET [rowid_name] = [random_item {'abc' 1.5 NULL}] WHERE rowid = [some_rowid]}
    }
    if {![is_index]} {lappend statements {$into VALUES (1, [some_text]), (2, '')}}
    one_of {*}$statements
}

set writes {
    insert insert insert insert_at insert_at insert_at insert_select update update move move
    update_from delete through_search by_trigger failure
}

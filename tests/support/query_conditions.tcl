# Draws columns, values and conditions over the sources of query_tables.tcl.
#
# A use is a source's dictionary with an `alias`. A scope is a list of uses.

set called_late {} ;# aliases

proc is_helper {use} {expr {[dict get $use table] in {few many}}}

proc is_call {use} {expr {[dict get $use arguments] ne ""}}

proc new_use {name} {
    if {$::aliases == 0} {set ::called_late {}}
    dict replace [dict get $::sources $name] alias t[incr ::aliases]
}

proc our_source {} {
    random_item {
        dna dna_hits dna_hits protein protein_hits text text text_hits text_hits
        sites sites_hits words words_hits words_hits matches matches fastx fastx fastx algorithms
    }
}

# ---- Columns and values ----

# The columns that a table can look its rows up by.
proc look_up_columns {use} {
    lsearch -all -inline -regexp [dict get $use columns] {^(rowid|id|label)$}
}

proc column_name {use} {
    set favoured [look_up_columns $use]
    random_item [expr {$favoured ne "" && [chance 45] ? $favoured : [dict get $use columns]}]
}

proc qualified {use name} {
    return [dict get $use alias].[expr {$name eq "rowid" ? [rowid_name] : $name}]
}

proc column {use} {qualified $use [column_name $use]}

# Arguments are shown but never compared, since SQLite could take the other side for the argument.
proc shown_name {use} {
    if {![is_call $use] || [chance 90]} {return [column_name $use]}
    random_item [dict keys [dict get $use arguments]]
}

proc shown_column {scope} {
    set use [random_item $scope]
    qualified $use [shown_name $use]
}

# A column to sort, group or merge by. SQLite takes a plain table's column to be constant if it
# equals a number, though '7' and '007' both do. A plus sign keeps it from that.
proc key {use name} {
    return [expr {[is_helper $use] ? "+" : [either "" +]}][qualified $use $name]
}

proc some_key {scope} {
    set use [random_item $scope]
    key $use [shown_name $use]
}

# A value that the column holds, perhaps in another type, or one that only looks so.
proc value_for {use name} {
    set twin [dict get $use twin]
    set at [random_below [db onecolumn "SELECT count(*) FROM $twin"]]
    set held [db onecolumn "SELECT quote($name) FROM $twin NOT INDEXED LIMIT 1 OFFSET $at"]
    if {$held eq ""} {set held NULL}
    one_of $held $held $held $held {[lookalike 20]} {[lookalike 20]} \
        {CAST($held AS [random_item {TEXT INTEGER REAL NUMERIC}])}
}

proc values_for {use name} {commas [several [between 2 5] {value_for $use $name}]}

proc helper_columns {count args} {
    set columns [several $count {random_item {i t r u id}}]
    return "SELECT [commas [concat $columns $args]] FROM [one_of few few many]"
}

# ---- Conditions ----

proc look_up {use name} {
    set column [qualified $use $name]
    one_of {$column = [value_for $use $name]} {$column IN ([values_for $use $name])} \
        {$column = [value_for $use $name]} {$column IN ([helper_columns 1])}
}

# Arguments that SQLite has taken out of an OR or another row value come after a row value's parts,
# which then pass for plain equalities and lose their affinity.
proc row_value {use first second} {
    if {[dict get $use alias] in $::called_late} {return "$first NOTNULL"}
    return "($first, $second) IN ([helper_columns 2])"
}

proc filter {use} {
    set name [column_name $use]
    set other [column_name $use]
    set column [qualified $use $name]
    set value [value_for $use $name]
    one_of {[look_up $use $name]} {[look_up $use $name]} {[look_up $use $name]} \
        {$column [random_item {< <= > >= <> IS {IS NOT}}] $value} \
        {$column [random_item {< <= > >= <> IS {IS NOT}}] $value} \
        {$column BETWEEN $value AND [value_for $use $name]} \
        {$column = $value COLLATE NOCASE} \
        {$column [random_item {ISNULL NOTNULL}]} \
        {$column NOT IN ([values_for $use $name])} \
        {[row_value $use $column [qualified $use $other]]} \
        {([filter $use] OR [filter $use])} \
        {([look_up $use $name] OR [look_up $use $other] OR [filter $use])}
}

proc shared_columns {left right} {
    lmap name [dict get $left columns] {
        if {$name ni [dict get $right columns]} continue
        set name
    }
}

# A column of each use, often the same one.
proc column_pair {left right} {
    set name [column_name $right]
    set is_same [expr {$name in [dict get $left columns] && [chance 65]}]
    list [qualified $right $name] [expr {$is_same ? [qualified $left $name] : [column $left]}]
}

# A bound on `end` is also taken for one on `start`.
proc within {use first} {
    if {{"end"} ni [dict get $use columns]} {return "[column $use] >= $first"}
    return "[qualified $use start] >= $first AND [qualified $use {"end"}] <= $first + [between 0 9]"
}

proc link {left right} {
    lassign [column_pair $left $right] inner outer
    one_of {$inner = $outer} {$inner = $outer} {$outer = $inner} {$outer = $inner} \
        {$inner = +$outer} {$inner IS $outer} {$inner = $outer COLLATE NOCASE} \
        {$inner = $outer AND [link $left $right]} \
        {$inner BETWEEN $outer AND $outer + [between 0 3]} \
        {$inner >= $outer AND $inner < [one_of {$outer + 2} {$outer || '0'} {[column $left]}]} \
        {$inner [random_item {< <= > >=}] $outer} {[within $right $outer]} \
        {$inner IN ($outer, [column $left])} \
        {($inner = $outer OR [link $left $right])}
}

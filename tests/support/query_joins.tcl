# Draws the FROM and WHERE clauses of a query: tables, their arguments, and the joins between them.

set is_old_sqlite [package vsatisfies [sqlite3 -version] 3.40-3.41]

# Whether the present query may fail because SQLite withholds an argument. It must not give other rows.
set may_withhold 0

# ---- Arguments ----

# The arguments of one call, by hidden column. Some come from `helpers`, if there are any.
proc draw_arguments {use {helpers {}}} {
    dict map {name pool} [dict get $use arguments] {
        if {$name eq "pm_algo" && [chance 60]} continue
        if {$helpers ne "" && [chance 70]} {
            # An outer join may make it NULL, which only a call takes for the default `algo`.
            set column [qualified [random_item $helpers] $pool]
            expr {$pool eq "algo" ? "ifnull($column, '')" : $column}
        } else {
            pool_value $pool
        }
    }
}

# A twin holds the rows of a call without `algo` under NULL.
proc twin_default {use given} {
    if {![dict exists $use arguments pm_algo] || "pm_algo" in $given} return
    return " AND [dict get $use alias].pm_algo ISNULL"
}

proc equations {use arguments} {
    join [lmap {name value} $arguments {string cat [qualified $use $name] " = " $value}] " AND "
}

proc twin_call {use arguments} {
    return [equations $use $arguments][twin_default $use [dict keys $arguments]]
}

proc one_call {use arguments} {
    either [equations $use $arguments] [twin_call $use $arguments]
}

proc calls_by_in {use} {
    set arguments [draw_arguments $use]
    set terms [lmap {name value} $arguments {
        set pool [dict get $use arguments $name]
        set column [qualified $use $name]
        one_of {$column = $value} {$column IN ($value, [pool_value $pool], [pool_value $pool])} \
            {$column IN ($value, [pool_value $pool])} {$column IN (SELECT $pool FROM few)}
    }]
    return [join $terms " AND "][either "" [twin_default $use [dict keys $arguments]]]
}

proc calls_by_row_value {use} {
    lappend ::called_late [dict get $use alias]
    set arguments [dict get $use arguments]
    set columns [lmap name [dict keys $arguments] {qualified $use $name}]
    return "([commas $columns]) IN (SELECT [commas [dict values $arguments]] FROM few)"
}

# Sides may repeat a call, so that some rows come by more than one of them.
#
# SQLite offers what both sides of a two-sided OR share as a call, and so may withhold an `algo` that
# only one side has.
proc calls_by_or {use helpers} {
    lappend ::called_late [dict get $use alias]
    set count [between 2 3]
    set first [draw_arguments $use $helpers]
    set sides [several $count {
        set arguments [expr {[chance 35] ? $first : [draw_arguments $use $helpers]}]
        if {$count == 2 && [dict size $arguments] != [dict size $first]} {set ::may_withhold 1}
        set call [one_call $use $arguments]
        one_of {$call AND [column $use] NOTNULL} {$call AND [column $use] > [between 0 3]} \
            {$call AND [look_up $use [column_name $use]]}
    }]
    return "(([join $sides {) OR (}]))"
}

# The last argument is given in a way that SQLite may not pass on.
proc calls_indirectly {use helpers} {
    set ::may_withhold 1
    set arguments [draw_arguments $use $helpers]
    set name [lindex $arguments end-1]
    set value [lindex $arguments end]
    set argument [qualified $use $name]
    set others [lrange $arguments 0 end-2]
    set plain [expr {$others eq "" ? "true" : [equations $use $others]}]
    set pool [dict get $use arguments $name]
    set own [column $use]
    lappend ::called_late [dict get $use alias]
    return [one_of {$plain AND $argument IS $value} {$plain AND $argument LIKE $value} \
        {$plain AND $argument NOT IN (SELECT $pool FROM few WHERE $pool <> $value)} \
        {$plain AND +$argument = $value} {$plain AND hex($argument) = hex($value)} \
        {$plain AND ($argument = $value OR [look_up $use [column_name $use]])} \
        {$argument = (SELECT $value) AND ($plain AND $own NOTNULL OR $plain AND [column $use] > 0)} \
        {$plain AND ($own, $argument) IN ([helper_columns 1 $pool] UNION SELECT 1, $value)} \
    ][either "" [twin_default $use [dict keys $arguments]]]
}

# ---- Tables ----

# A table as a term of FROM that needs no condition.
proc closed_term {use} {
    dict with use {}
    if {![is_call $use]} {return "[either $table $twin] $alias"}
    set given [draw_arguments $use]
    set rows "SELECT * FROM $twin $alias WHERE [twin_call $use $given]"
    return "[either ${table}([commas [dict values $given]]) ($rows)] $alias"
}

# A table as a term of FROM, followed by the condition that completes it, if any.
proc open_term {use helpers} {
    dict with use {}
    if {![is_call $use] || [chance [expr {$helpers eq "" ? 55 : 35}]]} {
        return [list [closed_term $use]]
    }
    if {$helpers ne "" && [chance 50]} {
        set given [draw_arguments $use $helpers]
        return [list "[either ${table}([commas [dict values $given]]) $twin] $alias" \
            [either true [twin_call $use $given]]]
    }
    list "[either $table $twin] $alias" [one_of {[one_call $use [draw_arguments $use $helpers]]} \
        {[calls_by_in $use]} {[calls_by_row_value $use]} {[calls_by_or $use $helpers]} \
        {[calls_by_or $use $helpers]} {[calls_indirectly $use $helpers]}]
}

proc helpers_in {scope} {
    lmap use $scope {
        if {![is_helper $use]} continue
        set use
    }
}

proc clause {keyword conditions} {
    if {$conditions ne ""} {return " $keyword [join $conditions { AND }]"}
}

# Sources for a join. One at least is ours, and some are joined to themselves.
proc draw_scope {count} {
    set names [list [our_source]]
    while {[llength $names] < $count} {
        set name [one_of {[our_source]} {[our_source]} {[lindex $names end]} few many many]
        set names [linsert $names [one_of 0 0 end] $name]
    }
    lmap name $names {new_use $name}
}

proc draw_operator {use {kinds {INNER INNER INNER CROSS CROSS LEFT LEFT RIGHT FULL}}} {
    set operator [random_item $kinds]
    # SQLite 3.40 withholds the arguments of a call after RIGHT JOIN, even generate_series's.
    if {$operator eq "RIGHT" && [is_call $use] && $::is_old_sqlite} {set ::may_withhold 1}
    return "$operator JOIN"
}

# "FROM ... WHERE ..." over the scope. In a subquery, `outer` is the scope that it is tied to.
proc from_where {scope {outer {}}} {
    set first [lindex $scope 0]
    set joined [lrange $scope 1 end]
    set operators [lmap use $joined {draw_operator $use}]

    # The first table's condition goes into WHERE, where it would drop the rows that a join pads.
    set is_padded [expr {"RIGHT JOIN" in $operators || "FULL JOIN" in $operators}]
    set term [expr {$is_padded ? [list [closed_term $first]] : [open_term $first [helpers_in $outer]]}]
    set where [lassign $term from]

    set left [list $first]
    foreach use $joined operator $operators {
        append from "\n  $operator [joined_term $use $operator $left]"
        lappend left $use
    }
    if {$outer ne ""} {lappend where [link [random_item $outer] [random_item $scope]]}
    while {[chance 30]} {lappend where [filter [random_item $scope]]}
    return "FROM $from[clause WHERE $where]"
}

# What follows the operator: a table with its ON or USING.
proc joined_term {use operator left} {
    set shared [lsearch -all -inline -not [shared_columns [lindex $left 0] $use] rowid]
    if {[llength $left] == 1 && $shared ne "" && [chance 15]} {
        set names [lsort -unique [several [between 1 2] {random_item $shared}]]
        return "[closed_term $use] USING ([commas $names])"
    }
    if {$operator in {"RIGHT JOIN" "FULL JOIN"}} {
        set term [closed_term $use]
    } else {
        set on [lassign [open_term $use [helpers_in $left]] term]
    }
    lappend on [one_of {*}[lrepeat 9 {[link [random_item $left] $use]}] true]
    if {[chance 15]} {lappend on [filter $use]}
    return $term[clause ON $on]
}

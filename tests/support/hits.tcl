# A search's hits in short, as the files of cases write them: -3..7~1.

set hit_in_short {strand || start || '..' || "end" || iif(distance, '~' || distance, '')}

# Those of pm_matches, with which the scalar functions must agree.
proc hits {seq pat algo} {
    set hits [db eval "SELECT $::hit_in_short FROM pm_matches(\$seq, \$pat, \$algo)"]
    regexp {\d+} "$hits 0" first
    if {[db eval {SELECT pm_count($seq, $pat, $algo), pm_find($seq, $pat, $algo)}] ne
        [list [llength $hits] $first]} {error "pm_count or pm_find disagrees with $hits"}
    expr {$hits eq "" ? "none" : $hits}
}

# As `hits`, which a set of patterns and an index must give too, with the same alignments.
proc hits_everywhere {seq pat algo} {
    set alphabet [expr {"dna" in $algo ? "dna" : "prosite" in $algo ? "protein" : ""}]
    db eval "CREATE VIRTUAL TABLE pats USING pm_patterns('$algo');
             CREATE VIRTUAL TABLE ix USING pm_index($alphabet)"
    try {
        db eval {INSERT INTO pats(pattern) VALUES ($pat); INSERT INTO ix(seq) VALUES ($seq)}
        set select "SELECT $::hit_in_short, pm_cigar, pm_alignment FROM"
        set ours [db eval "$select pm_matches(\$seq, \$pat, \$algo)"]
        foreach table {{pats($seq)} {ix($pat, $algo)}} {
            set theirs [db eval "$select $table"]
            if {$theirs ne $ours} {error "$table gives $theirs, and pm_matches $ours"}
        }
    } finally {
        db eval {DROP TABLE pats; DROP TABLE ix}
    }
    hits $seq $pat $algo
}

# The rows of a file of cases, each as {what seq pat algo hits}.
proc cases_in {path} {
    lmap line [lrange [split [string trimright [read_file $path] \n] \n] 1 end] {split $line \t}
}

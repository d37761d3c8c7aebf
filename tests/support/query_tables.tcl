# The tables that generated queries read, and their twins.
#
# A source is one way to read a table: listed, or called with arguments. ::sources holds for each
#   table      its name
#   twin       the plain table with its rows; for a call, those of every combination of arguments.
#              The column `place` numbers them in the order that the manual promises
#   columns    what a query may compare
#   arguments  its hidden columns, each with the name of the pool that its values come from
#
# No pool holds both 7 and 7.0, which are equal to a twin but are different patterns.

set hit_types {
    start INTEGER {"end"} INTEGER strand TEXT matched {} distance INTEGER upstream {} downstream {}
    pm_cigar TEXT
}
set hit_columns [commas [dict keys $hit_types]]

set pools {
    dna_pat     {'GAATTC' 'GGATCC' 'gaattc' 'ACG' 'GGNCC' 'GATTACAGATTACATTGC' 'TTTTTTTTTTTT'}
    protein_pat {'RGD' 'KDEL' 'K' 'MKVLAAGIW'}
    text_pat    {'7' 7 '007' '07' '0' 1 '1' '1e1' '7.0' x'37' 'k'}
    dna_seq     {'GAATTCxGAATTCxGGATCC' 'GAATTC' 'ACGTGGACCGGATCCACGT' 'TTT'}
    text_seq    {'007' '7' 7 '7.0' {'007 7 1e1 k7'} 1007.5 x'373037'}
    algo        {'' 'flank=2' 'nooverlap' {'nocase flank=1'} {'gaps=20% at=end'}}
}
# One text has hundreds of hits.
dict lappend pools text_seq '[join [several 50 {one_of 7 007 {[between 0 99]}}]]'

proc pool_value {pool} {random_item [dict get $::pools $pool]}

proc pool_table {pool} {return "(SELECT value FROM pools WHERE pool = '$pool')"}

proc declarations {types untyped} {
    commas [concat [lmap {column type} $types {concat $column $type}] $untyped]
}

# `types` are the twin's columns before its arguments, and `rows` is the query that fills it.
proc add_source {name table types arguments rows} {
    db eval "CREATE TABLE ${name}_twin(place INTEGER PRIMARY KEY,
                 [declarations $types [dict keys $arguments]]);
             INSERT INTO ${name}_twin SELECT NULL, * FROM ($rows)"
    if {$arguments ne ""} {
        db eval "CREATE INDEX ${name}_calls ON ${name}_twin([commas [dict keys $arguments]])"
    }
    set columns [dict keys $types]
    if {"rowid" in $columns} {
        db eval "ALTER TABLE ${name}_twin ADD oid INTEGER AS (rowid);
                 ALTER TABLE ${name}_twin ADD _rowid_ INTEGER AS (rowid)"
    }
    dict set ::sources $name \
        [dict create table $table twin ${name}_twin columns $columns arguments $arguments]
}

# Fills a stored table and its listed twin, with rowids that have gaps.
proc add_stored {name module types count row} {
    set columns [commas [lrange [dict keys $types] 0 2]]
    db eval "CREATE VIRTUAL TABLE $name USING $module; CREATE TEMP TABLE given($columns)"
    set rowids [lsort -unique [several $count {between -2 [expr {2 * $count}]}]]
    foreach rowid $rowids {db eval "INSERT INTO given VALUES ($rowid, [uplevel 1 $row])"}
    db eval "INSERT INTO ${name}($columns) SELECT * FROM given"
    set length [expr {"length" in $types ? ", length(seq)" : ""}]
    add_source $name $name [concat $types {start INTEGER}] {} \
        "SELECT * $length, NULL FROM given ORDER BY rowid"
    db eval {DROP TABLE given}
}

proc add_index {name alphabet count sequence} {
    set types {rowid INTEGER id {} seq TEXT length INTEGER}
    add_stored $name pm_index($alphabet) $types $count {
        commas [list [lookalike $count] [eval $sequence]]
    }
    if {[chance 50]} {db eval "INSERT INTO ${name}($name) VALUES ('optimize')"}
    add_source ${name}_hits $name [concat $types $::hit_types] [list pm_pat ${name}_pat pm_algo algo] "
        SELECT t.rowid, id, seq, length, hit.*, hit.pm_cigar, pat.value, algo.value
        FROM [pool_table ${name}_pat] pat, [pool_table algo] algo, ${name}_twin t
        CROSS JOIN pm_matches(seq, pat.value, '$alphabet ' || ifnull(algo.value, '')) hit
        ORDER BY t.rowid, hit.start, hit.end, hit.strand"
}

proc add_patterns {name words texts count pattern} {
    set types {rowid INTEGER label {} pattern {}}
    add_stored $name pm_patterns($words) $types $count {
        commas [list [lookalike $count] [eval $pattern]]
    }
    add_source ${name}_hits $name [concat $types $::hit_types] [list pm_seq $texts] "
        SELECT t.rowid, label, pattern, hit.*, hit.pm_cigar, text.value
        FROM [pool_table $texts] text, ${name}_twin t
        CROSS JOIN pm_matches(text.value, pattern, '$words') hit
        ORDER BY hit.start, hit.end, hit.strand, t.rowid"
}

proc add_matches {} {
    add_source matches pm_matches $::hit_types {pm_seq text_seq pm_pat text_pat pm_algo algo} "
        SELECT hit.*, hit.pm_cigar, text.value, pat.value, algo.value
        FROM [pool_table text_seq] text, [pool_table text_pat] pat, [pool_table algo] algo
        CROSS JOIN pm_matches(text.value, pat.value, algo.value) hit
        ORDER BY hit.start, hit.end, hit.strand"
}

# Writes FASTA or FASTQ, and notes the records in the table `records` under the file's name.
proc make_records {name format count} {
    set contents ""
    for {set number 1} {$number <= $count} {incr number} {
        set id [string trim [lookalike $count] "' é"]
        if {$id in {"" NULL}} {set id none}
        set description [random_item {{} 7 007 {read 7} abc ABC}]
        set seq [one_of GAATTC gaattc ACG {[random_text ACGT [between 1 12]]}]
        if {$format eq "fastq"} {
            set qual [random_text 0127 [string length $seq]]
            append contents "@$id $description\n$seq\n+\n$qual\n"
        } else {
            append contents ">$id $description\n$seq\n"
        }
        db eval {INSERT INTO records VALUES ($name, $number, $id, $description, $seq, $qual)}
    }
    return $contents
}

proc add_files {folder} {
    db eval {CREATE TABLE records(file TEXT, number, id TEXT, description TEXT, seq TEXT, qual TEXT);
             CREATE TABLE files(file TEXT, path)}
    foreach {name format count} {
        1.fq fastq 130  2.fq fastq 130  3.fa fasta 6  short-blob fasta 3  long-blob fastq 110
    } {
        set contents [make_records $name $format $count]
        if {[string match *blob $name]} {
            set path x'[binary encode hex $contents]'
        } else {
            set path '[write_file $folder/$name $contents]'
        }
        db eval "INSERT INTO files VALUES ('$name', $path)"
        if {$name eq "long-blob"} {set path "(SELECT path FROM files WHERE file = '$name')"}
        lappend paths $path
    }
    dict set ::pools path $paths
    add_source fastx pm_fastx {rowid INTEGER id TEXT description TEXT seq TEXT qual TEXT} \
        {pm_path path} {
        SELECT number, id, description, seq, qual, path
        FROM records JOIN files USING (file) ORDER BY number}
}

# A plain table that is its own twin. It also has a column of arguments for each pool.
proc add_helper {name count} {
    set types {i INTEGER t TEXT r REAL u {}}
    foreach shared {id label start} {dict set types $shared [random_item {INTEGER TEXT REAL {}}]}
    set pools [dict keys $::pools]
    db eval "CREATE TABLE ${name}([declarations $types $pools])"
    # Most rows share their arguments, so that one call is run again and again.
    set usual [lmap pool $pools {pool_value $pool}]
    several $count {
        set arguments [lmap pool $pools value $usual {
            # A call takes a NULL `algo` for the default, but to a twin NULL equals nothing.
            set nothing [expr {$pool eq "algo" ? "''" : "NULL"}]
            one_of {$value} {$value} {$value} {[pool_value $pool]} {$nothing}
        }]
        set values [several [dict size $types] {lookalike [expr {$count / 3 + 10}]}]
        db eval "INSERT INTO $name VALUES ([commas [concat $values $arguments]])"
    }
    dict set ::sources $name \
        [dict create table $name twin $name columns [dict keys $types] arguments {}]
}

# Random letters around some of the pool's patterns.
proc sequence_with {pool letters} {
    set parts [several [between 1 4] {
        one_of {[random_text $letters [between 0 6]]} {[string trim [pool_value $pool] ']}
    }]
    set text '[join $parts ""]'
    one_of $text $text $text $text $text lower($text) {CAST($text AS BLOB)} {[lookalike 9]}
}

proc short_pattern {} {
    one_of {[pool_value text_pat]} {[between 0 99]} {'[between 0 99]'} {'0[between 0 9]'} 7.0 NULL
}

# Opens `db` on a new database in the folder, with all of the sources.
proc make_sources {folder} {
    file mkdir $folder
    reset_db $folder/queries.db
    set ::sources {}
    db eval {PRAGMA synchronous = OFF; BEGIN; CREATE TABLE pools(pool, value)}
    add_files $folder
    dict for {pool values} $::pools {
        foreach value [list NULL {*}$values] {db eval "INSERT INTO pools VALUES ('$pool', $value)"}
    }
    add_index dna dna 150 {sequence_with dna_pat ACGT}
    add_index protein protein [random_item {0 8 20 20}] {sequence_with protein_pat ACDEGKLR}
    add_index text {} 150 {one_of {[lookalike 150]} {[pool_value text_pat]} {'[random_text 0177 4]'}}
    add_patterns sites {dna flank=2} dna_seq 10 {pool_value dna_pat}
    add_patterns words {} text_seq 150 short_pattern
    add_matches
    add_source algorithms pm_algorithms \
        {rowid INTEGER name TEXT family TEXT worst_case TEXT reference TEXT} {} \
        {SELECT row_number() OVER (), * FROM pm_algorithms}
    add_helper few 8
    add_helper many 400
    db eval COMMIT
}

-- What the playground asks about a file apart from the jobs, which are those of sql/recipes. Each
-- statement follows its name.

-- view: for the visitor's own SQL. A view cannot have a parameter, so a function gives the path.
CREATE TEMP VIEW IF NOT EXISTS sequences AS
SELECT rowid AS record, id, description, ifnull(length(seq), 0) AS length, pm_circular AS circular, seq, qual
FROM pm_fastx(sequences_path());

-- sequences:
SELECT id, description, ifnull(length(seq), 0), pm_circular FROM pm_fastx(:sequences);

-- alphabet:
SELECT alphabet FROM pm_sequences(:sequences) LIMIT 1;

-- features: a gene and its CDS often cover the same bases, and are drawn once.
SELECT id, ifnull(max(name), type), type, start, "end", strand FROM pm_annotations(:sequences)
WHERE type != 'source' GROUP BY id, start, "end", strand;

-- sheet: the names of what a job searches for.
SELECT ifnull(label, 'line ' || line) FROM pm_sheet(:contents);

-- matrices:
SELECT coalesce(name, id, 'matrix') FROM pm_matrices(:contents);

-- letters:
SELECT seq FROM pm_fastx(:sequences);

-- begin: a script that fails is undone, so that it can be mended and run again.
SAVEPOINT script;

-- commit:
RELEASE script;

-- undo:
ROLLBACK TO script; RELEASE script;

-- abandon: for a transaction that the script has begun itself.
ROLLBACK;

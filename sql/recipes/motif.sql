-- A PROSITE motif with its surroundings: here the P-loop of proteins that bind ATP or GTP.
SELECT id, start, lower(upstream) || matched || lower(downstream) AS context
FROM proteins, pm_matches(seq, '[AG]-x(4)-G-K-[ST]', 'protein prosite flank=5')
ORDER BY id, start;

// Seeded sequence files for the playground's tests.

export const PRIMER = 'GATTCGGCATACCTGAAGCTTAGC';

export function randomBases(count, seed) {
  let state = seed;
  return Buffer.alloc(count).map(() => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return 'ACGT'.charCodeAt(state >>> 30);
  });
}

function reverseComplement(bases) {
  return [...bases].reverse().map((base) => 'TGCA'['ACGT'.indexOf(base)]).join('');
}

/** Start, strand, edits and letters of the copies of PRIMER in the genome. */
export const PLANTED = [
  [1, '+', 0, PRIMER],
  [5_000_001, '-', 1, `${PRIMER.slice(0, 9)}C${PRIMER.slice(10)}`],
  [10_000_001, '+', 1, PRIMER.slice(0, 14) + PRIMER.slice(15)],
  [20_000_001 - PRIMER.length, '-', 0, PRIMER],
];

/** One sequence of 20 million bases. */
export function genome() {
  const bases = randomBases(20_000_000, 18);
  for (const [start, strand, , letters] of PLANTED) {
    bases.write(strand === '+' ? letters : reverseComplement(letters), start - 1);
  }
  return `>chromosome made up\n${bases.toString().replace(/.{80}/g, '$&\n')}`;
}

/** Reads of 150 bases. Every second one has PRIMER at 101. */
export function reads(count) {
  const bases = randomBases(150 * count, 19);
  return Array.from({ length: count }, (_, read) => {
    if (read % 2) bases.write(PRIMER, 150 * read + 100);
    const letters = bases.toString('latin1', 150 * read, 150 * (read + 1));
    return `@read${read + 1}\n${letters}\n+\n${'F'.repeat(150)}\n`;
  }).join('');
}

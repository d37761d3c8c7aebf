// Reads a pattern as people paste it: from an order form, a paper or a web page.

/** Each of PROSITE's signs but the hyphen, which alone changes nothing. */
export const MOTIF = /[[\]{}()<>]/;

/** @type {Record<string, string | undefined>} */
const RESIDUES = {
  ala: 'A', arg: 'R', asn: 'N', asp: 'D', cys: 'C', gln: 'Q', glu: 'E', gly: 'G', his: 'H',
  ile: 'I', leu: 'L', lys: 'K', met: 'M', phe: 'F', pro: 'P', ser: 'S', thr: 'T', trp: 'W',
  tyr: 'Y', val: 'V', sec: 'U', pyl: 'O', xaa: 'X',
};

/**
 * @param {string} pattern
 * @param {string} alphabet
 */
export function tidied(pattern, alphabet) {
  const plain = pattern.replace(/\p{Cf}/gu, '').replace(/\s/g, ' ').replace(/\p{Pd}/gu, '-').trim()
    .replace(/^5['’′][ -]*|[ -]*3['’′]$/g, '');
  if (MOTIF.test(plain)) return plain;
  const groups = plain.replace(/\.$/, '').split('-');
  const residues = groups.map((group) => RESIDUES[group.toLowerCase()]);
  const isSpelledOut = alphabet !== 'dna' && groups.length > 1 && residues.every(Boolean);
  return (isSpelledOut ? residues : groups).join('');
}

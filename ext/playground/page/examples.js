// The searches that one click runs, each on a sample file.

/** @import { Search } from './query.js' */
/** @typedef {{title: string, file: string, search: Search}} Example */

/** @type {Search} */
const EXACT = {
  pattern: '', alphabet: 'dna', allowance: 0, errors: 'mismatches', exactEnd: 0, circular: false,
};

/** @type {Example[]} */
export const EXAMPLES = [
  {
    title: 'A primer with mismatches',
    file: 'lambda.fa',
    search: { ...EXACT, pattern: 'GGTTATCGAAATCAGCCTCAGCGCC', allowance: 2 },
  },
  {
    title: 'A CRISPR guide',
    file: 'lambda.fa',
    search: { ...EXACT, pattern: 'CTCGGACGTTTTTGCCGCCC NGG', allowance: 5, exactEnd: 3 },
  },
  {
    title: 'A restriction site',
    file: 'lambda.fa',
    search: { ...EXACT, pattern: 'GAAGAC' },
  },
  {
    title: 'A protein motif',
    file: 'proteins.fa',
    search: { ...EXACT, pattern: '[AG]-x(4)-G-K-[ST]', alphabet: 'protein' },
  },
  {
    title: 'A peptide in a genome',
    file: 'lambda.fa',
    search: {
      ...EXACT, pattern: 'MSTKKPLTQEQLEDAKRL', alphabet: 'translate', allowance: 2, errors: 'edits',
    },
  },
];

/** @param {Example} example */
export async function fileOf({ file }) {
  const response = await fetch(`samples/${file}`);
  if (!response.ok) throw new Error(`The server has no ${file}.`);
  return new File([await response.blob()], file);
}

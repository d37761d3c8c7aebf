// What the page adds to each job's recipe: a biologist's words for it, and examples.
import { readEnzymes, readGuides, readMatrices, readPairs, readPatterns } from './typed.js';

/** @import { Fields, Reader } from './typed.js' */

/**
 * @typedef {object} Job
 * @property {string} title
 * @property {string} action On its button.
 * @property {string} noun For a row of its result.
 * @property {string} hint For its first parameter, whose own help speaks of files.
 * @property {Reader} read That parameter's text.
 * @property {boolean} [hasGel]
 * @property {Fields} [always] Values that the form does not show.
 * @property {Record<string, Fields>} [presets] Choices that fill in some fields.
 */

/** @type {Record<string, Job>} */
export const JOBS = {
  find: {
    title: 'Find',
    action: 'Search',
    noun: 'hit',
    read: readPatterns,
    always: { alignment: '1' },
    hint:
      'Primers, sites, enzymes’ names, peptides or PROSITE motifs: one or a list, with names ' +
      'or without. Codes such as N, R and Y work.',
  },
  pcr: {
    title: 'PCR',
    action: 'Amplify',
    noun: 'product',
    read: readPairs,
    hasGel: true,
    hint:
      'A forward and a reverse primer, both from 5′ to 3′. For several pairs, give each a ' +
      'line, with a name first if you like.',
  },
  digest: {
    title: 'Digest',
    action: 'Cut',
    noun: 'fragment',
    read: readEnzymes,
    hasGel: true,
    hint:
      'The enzymes that are in the tube together, such as EcoRI BsaI-HFv2, or a site with its ' +
      'cut, such as G^AATTC.',
  },
  offtargets: {
    title: 'Off-targets',
    action: 'Search',
    noun: 'site',
    read: readGuides,
    hint: 'One guide or a list, without the PAM. The PAM must match exactly.',
    presets: {
      'NGG at the 3′ end (SpCas9)': { pam: '', pam5: '' },
      'NRG at the 3′ end (SpCas9, with NAG)': { pam: 'NRG', pam5: '' },
      'NNGRRT at the 3′ end (SaCas9)': { pam: 'NNGRRT', pam5: '' },
      'TTTV at the 5′ end (Cas12a)': { pam: '', pam5: 'TTTV' },
    },
  },
  motifs: {
    title: 'Motifs',
    action: 'Search',
    noun: 'site',
    read: readMatrices,
    hint:
      'Weight matrices, as JASPAR, MEME or TRANSFAC give them. For a motif in letters, such as ' +
      'TATAWAW or C-x(2)-C, use Find.',
  },
};

/** @type {Record<string, string | undefined>} Where a parameter's name does not say enough. */
export const LABELS = {
  sheet: 'Primers',
  translate: 'Peptides in DNA',
  algo: 'More options',
  exact3: 'Exact 3′ bases',
  anneal: 'Bases that bind',
  longest: 'Longest product',
  pam: '3′ PAM',
  pam5: '5′ PAM',
  p: 'Largest p-value',
  gc: 'GC content',
};

/** @type {{title: string, shows: string, fields: Fields}[]} The fields are those of an address. */
export const EXAMPLES = [
  {
    title: 'A primer',
    shows: 'This primer binds lambda once, on the minus strand, with one mismatch.',
    fields: {
      job: 'find',
      patterns: 'GGTTATCGAAATCAGCCTCAGCGCC',
      mismatches: '2',
      sample: 'lambda.fa',
    },
  },
  {
    title: 'A protein motif',
    shows: 'The P-loop marks the proteins that bind ATP or GTP.',
    fields: { job: 'find', patterns: '[AG]-x(4)-G-K-[ST]', sample: 'proteins.fa' },
  },
  {
    title: 'A peptide in a genome',
    shows: 'The start of lambda’s repressor is found in its gene, though it is not quite right.',
    fields: {
      job: 'find',
      patterns: 'MSTKKPLTQEQLEDAKRL',
      edits: '2',
      translate: '1',
      sample: 'lambda.fa',
    },
  },
  {
    title: 'Three primer pairs',
    shows: 'Two pairs each give one band from lambda. The M13 pair gives none, and that is said.',
    fields: {
      job: 'pcr',
      sample: 'lambda.fa',
      sheet:
        'control GATGAGTTCGTGTCCGTACAACTGG GGTTATCGAAATCAGCCACAGCGCC\n' +
        'cro CTATCACCGCAAGGGATAAA ACTCGGGAAGGGCTTTACCTC\n' +
        'M13 GTAAAACGACGGCCAGT CAGGAAACAGCTATGAC',
    },
  },
  {
    title: 'The HindIII ladder',
    shows: 'Lambda cut with HindIII is the classic size marker.',
    fields: { job: 'digest', enzymes: 'HindIII', sample: 'lambda.fa' },
  },
  {
    title: 'A plasmid',
    shows: 'Three enzymes that each cut the circle once give three fragments.',
    fields: { job: 'digest', enzymes: 'EcoRI PstI BglII', sample: 'plasmid.gb' },
  },
  {
    title: 'A Cas9 guide',
    shows:
      'Beside its target in the gene cII, this guide has a site with three mismatches and a bulge.',
    fields: { job: 'offtargets', guides: 'ATAAGTCGCAGATCAGCAGG', bulges: '1', sample: 'lambda.fa' },
  },
  {
    title: 'Lambda’s operators',
    shows: 'The repressor’s sites lie in two groups, on each side of its own gene.',
    fields: {
      job: 'motifs',
      p: '0.000001',
      sample: 'lambda.fa',
      matrices:
        '>operator\n' +
        'A [ 1 12 3 0 9 0 0 0 1 2 4 1 2 0 6 0 9 ]\n' +
        'C [ 2 0 3 12 1 11 7 1 5 9 1 0 0 0 0 0 0 ]\n' +
        'G [ 0 0 0 0 0 0 1 9 5 1 7 11 1 12 3 0 2 ]\n' +
        'T [ 9 0 6 0 2 1 4 2 1 0 0 0 9 0 3 12 1 ]',
    },
  },
];

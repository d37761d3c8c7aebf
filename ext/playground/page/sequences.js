// The sequences that are searched: a file, pasted text or a sample. One that cannot be read leaves
// the last good one in use.
import { counted, find, make, shortened } from './dom.js';

/** @import { Contents } from '../worker/messages.js' */
/** @import { Fields } from './typed.js' */

/**
 * @typedef {object} Source
 * @property {File} file
 * @property {string} title For messages.
 * @property {Fields} fields What the address keeps of it.
 */

/** @typedef {Source & Contents} Loaded */

const SAMPLES = ['lambda.fa', 'plasmid.gb', 'proteins.fa'];
const HAS_HEADER = /^[>@]|^(?:LOCUS|ID) /m;

const facts = find('file-facts', HTMLElement);
const problem = find('file-problem', HTMLElement);

/**
 * @param {File} file
 * @returns {Source}
 */
export function fromFile(file) {
  return { file, title: file.name, fields: { file: file.name } };
}

/**
 * @param {string} text
 * @returns {Source}
 */
export function fromPasted(text) {
  const whole = HAS_HEADER.test(text.trim()) ? text.trim() : `>pasted\n${text}`;
  return { file: new File([`${whole}\n`], 'pasted'), title: 'the pasted text', fields: { sequences: text } };
}

/**
 * @param {string} name
 * @returns {Promise<Source>}
 */
export async function fromSample(name) {
  if (!SAMPLES.includes(name)) throw new Error(`the samples are ${SAMPLES.join(', ')}`);
  const response = await fetch(`samples/${name}`);
  if (!response.ok) throw new Error('the server does not have it');
  return { file: new File([await response.blob()], name), title: name, fields: { sample: name } };
}

/** @param {Loaded | null} loaded */
export function showSequences(loaded) {
  problem.textContent = loaded?.warnings.map((warning) => `${loaded.title}: ${warning}`).join(' ') ?? '';
  if (!loaded) return facts.replaceChildren();
  const { sequences, alphabet, title } = loaded;
  const letters = sequences.reduce((sum, { length }) => sum + length, 0);
  const circles = sequences.filter(({ isCircular }) => isCircular).length;
  const [{ id, description }] = sequences;
  facts.replaceChildren(
    make('b', '', title),
    `: ${counted(letters, alphabet === 'dna' ? 'base' : 'residue')} in ` +
    counted(sequences.length, `${alphabet === 'dna' ? 'DNA' : 'protein'} sequence`) +
    (circles === 0 ? '' : circles === sequences.length ? ', circular' : `, ${counted(circles, 'circle')} among them`),
    make('span', 'small', shortened(`${sequences.length > 1 ? 'First: ' : ''}${id} ${description}`, 160)));
}

/**
 * It stays until other sequences have been read.
 * @param {string} message
 */
export function showFileProblem(message) {
  problem.textContent = message;
  problem.scrollIntoView({ block: 'nearest' });
}

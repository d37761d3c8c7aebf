// Reads and fills the search form, and switches off the choices that would not count.
import { find } from './dom.js';
import { whatApplies } from './query.js';

/** @import { Search } from './query.js' */

const pattern = find('pattern', HTMLInputElement);
const alphabet = find('alphabet', HTMLSelectElement);
const allowance = find('allowance', HTMLInputElement);
const errors = find('errors', HTMLSelectElement);
const exactEnd = find('exact-end', HTMLInputElement);
const circular = find('circular', HTMLInputElement);

/** @type {Record<string, string>} */
const HINTS = {
  dna: 'Both strands are searched. Codes such as N, R and Y work.',
  protein: 'X is any residue. A PROSITE motif works too: C-x(2,4)-[HC].',
  translate: 'Type amino acids. The DNA is read in all six frames.',
  motif: 'Read as a PROSITE motif. It may have mismatches but no edits, and has no alignment.',
};

/** @returns {Search} */
export function readForm() {
  return {
    pattern: pattern.value,
    alphabet: alphabet.value,
    allowance: Number(allowance.value),
    errors: errors.value,
    exactEnd: Number(exactEnd.value),
    circular: circular.checked,
  };
}

/** @param {Partial<Search>} changes */
export function fillForm(changes) {
  const search = { ...readForm(), ...changes };
  pattern.value = search.pattern;
  alphabet.value = search.alphabet;
  allowance.value = String(search.allowance);
  errors.value = search.errors;
  exactEnd.value = String(search.exactEnd);
  circular.checked = search.circular;
  refresh();
}

function refresh() {
  const applies = whatApplies(readForm());
  if (applies.motif) errors.value = 'mismatches';
  errors.disabled = applies.motif;
  exactEnd.disabled = !applies.exactEnd;
  circular.disabled = !applies.circular;
  find('hint', HTMLElement).textContent = HINTS[applies.motif ? 'motif' : alphabet.value];
  find('circular-note', HTMLElement).hidden = applies.circular;
}

find('search', HTMLFormElement).addEventListener('input', refresh);
refresh();

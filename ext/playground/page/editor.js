// The SQL: what the form ran, and a box for the visitor's own, which a search never touches.
import { find, shortened } from './dom.js';

/** @import { Values } from '../worker/messages.js' */

export const editor = find('sql', HTMLTextAreaElement);
const ran = find('ran', HTMLElement);
const problem = find('sql-problem', HTMLElement);

/**
 * @param {string} script
 * @param {Values} values
 */
export function showWhatRan(script, values) {
  const shown = Object.entries(values).filter(([, value]) => value !== null).map(([name, value]) =>
    `:${name} is ${value instanceof Uint8Array ? 'the text, as a BLOB' : shortened(String(value), 60)}`);
  ran.textContent = script;
  find('bound', HTMLElement).textContent = [':sequences is the file', ...shown].join(' · ');
  find('ran-part', HTMLElement).hidden = false;
}

/**
 * Shows the line with a mark under the fault, and puts the caret there.
 * @param {string} message
 * @param {number} [offset] In the box's text.
 */
export function showSqlProblem(message, offset) {
  problem.textContent = message;
  if (offset === undefined) return;
  const above = editor.value.slice(0, offset).split('\n');
  const before = above[above.length - 1];
  const after = editor.value.slice(offset).split('\n')[0];
  const excerpt = before.slice(-20);
  problem.textContent = `Line ${above.length}, column ${before.length + 1}: ${message}\n` +
                        `${excerpt}${after.slice(0, 16)}\n${' '.repeat(excerpt.length)}^`;
  editor.focus();
  editor.setSelectionRange(offset, offset + (after.match(/^\w+|^./)?.[0].length ?? 0));
  problem.scrollIntoView({ block: 'nearest' });
}

// Setting the box's value would break its undo history, in which the earlier text must stay.
find('copy-sql', HTMLElement).addEventListener('click', () => {
  editor.focus();
  editor.select();
  document.execCommand('insertText', false, ran.textContent ?? '');
});

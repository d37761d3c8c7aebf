// The SQL: what the form ran, and a box for the visitor's own, which a search never touches.
import { find, shortened } from './dom.js';
import { Failure } from './engine.js';

/** @import { Values } from '../worker/messages.js' */

export const editor = find('sql', HTMLTextAreaElement);
const ran = find('ran', HTMLElement);
const problem = find('sql-problem', HTMLElement);

/**
 * @param {string} script
 * @param {Values} values
 */
export function showWhatRan(script, values) {
  /** @type {(value: Values[string]) => string} */
  const described = (value) =>
    value instanceof Uint8Array ? 'the text, as a BLOB' : shortened(String(value), 60);
  const shown = Object.entries(values).flatMap(([name, value]) =>
    value === null ? [] : `:${name} is ${described(value)}`,
  );
  ran.textContent = script;
  find('bound', HTMLElement).textContent = [':sequences is the file', ...shown].join(' · ');
  find('ran-part', HTMLElement).hidden = false;
}

/**
 * Shows the line with a mark under the fault, and puts the caret there.
 * @param {unknown} error Null takes the last one away.
 */
export function showSqlProblem(error) {
  const message = error instanceof Error ? error.message : '';
  const offset = error instanceof Failure ? error.offset : undefined;
  problem.textContent = message;
  if (offset === undefined) return;
  const above = editor.value.slice(0, offset).split('\n');
  const before = above[above.length - 1];
  const after = editor.value.slice(offset).split('\n')[0];
  const excerpt = before.slice(-20);
  problem.textContent =
    `Line ${above.length}, column ${before.length + 1}: ${message}\n` +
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

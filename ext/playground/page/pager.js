// Shows a long list a page at a time.
import { grouped, make } from './dom.js';

/**
 * @template T
 * @param {T[]} items
 * @param {number} pageSize
 * @param {string} noun What the items are, in the plural.
 * @param {(items: T[]) => void} show
 * @returns {HTMLElement} The buttons, hidden if one page is enough.
 */
export function pager(items, pageSize, noun, show) {
  const back = make('button', '', 'Previous');
  const onward = make('button', '', 'Next');
  const place = make('span', '');
  const buttons = make('nav', 'pager', place, back, onward);
  place.ariaLive = 'polite';
  buttons.ariaLabel = `Pages of ${noun}`;
  buttons.hidden = items.length <= pageSize;

  let first = 0;
  /** @param {number} wanted */
  function turnTo(wanted) {
    if (wanted < 0 || wanted >= items.length) return;
    first = wanted;
    const end = Math.min(first + pageSize, items.length);
    place.textContent =
      `${grouped(first + 1)} to ${grouped(end)} of ${grouped(items.length)} ${noun}`;
    // Not `disabled`, which would take the keyboard's focus away.
    back.ariaDisabled = String(first === 0);
    onward.ariaDisabled = String(end === items.length);
    show(items.slice(first, end));
  }
  back.addEventListener('click', () => turnTo(first - pageSize));
  onward.addEventListener('click', () => turnTo(first + pageSize));
  turnTo(0);
  return buttons;
}

// What the pictures share. They are styled by attributes alone, so that a saved one looks the same.

export const [INK, FAINT, PLUS, MINUS] = ['#1b2530', '#566372', '#1668b8', '#c8560c'];
export const LETTER_WIDTH = 7; // about, in the pictures' font

/**
 * What a picture draws for one row, or for several that it cannot keep apart.
 * @typedef {object} Mark
 * @property {number} row The first.
 * @property {number} count
 * @property {number} start
 * @property {number} end
 * @property {string} strand
 * @property {string} label Short, for the picture itself.
 * @property {string} title Whole, for the pointer and for screen readers.
 */

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(typeof value === 'number' ? +value.toFixed(2) : value));
  }
  // XML has no way to write most control characters.
  element.append(
    ...children.map((child) =>
      typeof child === 'string' ? child.replace(/[\p{Cc}\ufffe\uffff]/gu, ' ') : child,
    ),
  );
  return element;
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} text
 * @param {Record<string, string | number>} [attributes]
 */
export function caption(x, y, text, attributes) {
  return shape('text', { x, y, 'text-anchor': 'middle', 'fill': INK, ...attributes }, text);
}

/**
 * @param {number} width
 * @param {number} height
 * @param {string} title
 * @param {SVGElement[]} shapes
 */
export function canvas(width, height, title, shapes) {
  return shape(
    'svg',
    {
      width,
      height,
      'viewBox': `0 0 ${width} ${Math.round(height)}`,
      'role': 'group',
      'aria-label': title,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': 12,
    },
    shape('rect', { width, height, fill: 'white' }),
    ...shapes,
  );
}

/**
 * Shapes that the visitor can point at, and that lead to a row of the table.
 * @param {Pick<Mark, 'row' | 'title'>} mark
 * @param {SVGElement[]} shapes
 */
export function linked({ row, title }, ...shapes) {
  return shape(
    'g',
    { 'data-row': row, 'role': 'link', 'tabindex': -1 },
    shape('title', {}, title),
    ...shapes,
  );
}

/** @param {string} strand */
export function colourOf(strand) {
  return strand === '-' ? MINUS : PLUS;
}

/**
 * Round positions, from 0, for a scale with at most so many.
 * @param {number} length
 * @param {number} most
 */
export function ticksOf(length, most) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, length / most)));
  const step = power * ([1, 2, 5].find((times) => length / (power * times) <= most) ?? 10);
  return Array.from({ length: Math.ceil((0.95 * length) / step) }, (_, at) => ({
    position: at * step,
    label: at
      ? (at * step).toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 4 })
      : '1',
  }));
}

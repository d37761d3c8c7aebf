// Draws a linear sequence: the plus strand's marks above a line, and the minus strand's below.
import { shortened } from './dom.js';
import { FAINT, LETTER_WIDTH, canvas, caption, colourOf, linked, shape, ticksOf } from './svg.js';

/** @import { Mark } from './svg.js' */

const [MARGIN, AXIS, TALLEST, HEIGHT] = [12, 58, 22, 118];
/** As a share of the tallest, so that a lone hit shows beside a crowd. */
const LOWEST_BAR = 0.25;

/**
 * @param {{title: string, length: number}} sequence
 * @param {Mark[]} marks In the order of their starts.
 * @param {number} width
 */
export function lineMap({ title, length }, marks, width) {
  const xOf = (/** @type {number} */ position) =>
    MARGIN + ((width - 2 * MARGIN) * position) / length;
  const most = Math.max(...marks.map(({ count }) => count));
  /** @type {Record<string, number>} On each side, where the last label ends. */
  const taken = { above: -1, below: -1 };

  const drawn = marks.map((mark) => {
    const side = mark.strand === '-' ? 'below' : 'above';
    const height = TALLEST * Math.max(mark.count / most, LOWEST_BAR);
    const x = xOf(mark.start - 1);
    const span = Math.max(xOf(mark.end) - x, 2);
    const y = side === 'below' ? AXIS : AXIS - height;
    const label = shortened(mark.label, 12);
    const half = (label.length * (LETTER_WIDTH + 1)) / 2; // capitals are wide
    const centre = Math.max(half, Math.min(x + span / 2, width - half));
    const hasRoom = label !== '' && centre - half > taken[side];
    if (hasRoom) taken[side] = centre + half + LETTER_WIDTH;
    const fill = colourOf(mark.strand);
    return linked(
      mark,
      shape('rect', {
        'x': x - 2,
        'y': side === 'below' ? AXIS : AXIS - TALLEST,
        'width': span + 4,
        'height': TALLEST,
        'fill-opacity': 0,
      }),
      shape('rect', { x, y, 'width': span, height, fill, 'fill-opacity': span > 8 ? 0.6 : 1 }),
      ...(hasRoom
        ? [
            caption(centre, side === 'below' ? AXIS + TALLEST + 12 : y - 4, label, {
              fill,
              'font-size': 11,
            }),
          ]
        : []),
    );
  });
  const scale = ticksOf(length, Math.max(5, width / 130)).flatMap(({ position, label }) => [
    shape('path', { d: `M${xOf(position).toFixed(1)} ${HEIGHT - 18}v14`, stroke: FAINT }),
    caption(xOf(position) + 3, HEIGHT - 6, label, {
      'text-anchor': 'start',
      'fill': FAINT,
      'font-size': 11,
    }),
  ]);
  return canvas(width, HEIGHT, `Map of ${title}`, [
    caption(MARGIN, 14, shortened(title, Math.floor(width / (LETTER_WIDTH + 1))), {
      'text-anchor': 'start',
      'font-weight': 'bold',
    }),
    shape('path', { d: `M${MARGIN} ${AXIS}H${width - MARGIN}`, stroke: FAINT }),
    ...scale,
    ...drawn,
  ]);
}

// Draws sizes as bands on an agarose gel, beside a ladder. A band travels by the logarithm of its
// size, and those beyond the ladder's ends crowd together, as they do in the lab.
import { counted, grouped, shortened } from './dom.js';
import { groupedBy } from './places.js';
import { FAINT, canvas, caption, linked, shape } from './svg.js';

/** @typedef {{name: string, bands: {row: number, size: number}[]}} Lane */

const LADDER = [100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000, 10000, 20000];
const [SMALLEST, LARGEST] = [40, 30000];
const [LEFT, TOP, RUN, LANE, BAND] = [48, 78, 300, 46, 34];
const [AGAROSE, STAIN] = ['#20262e', '#fff3d6'];

/** @param {number} size */
function yOf(size) {
  const held = Math.max(SMALLEST, Math.min(size, LARGEST));
  return Math.round(
    TOP + 22 + ((RUN - 32) * Math.log(LARGEST / held)) / Math.log(LARGEST / SMALLEST),
  );
}

/**
 * @param {number} lane The ladder's is 0.
 * @param {number} y
 * @param {Record<string, string | number>} looks
 */
function band(lane, y, looks) {
  return shape('rect', {
    x: LEFT + lane * LANE + (LANE - BAND) / 2,
    y: y - 1.5,
    width: BAND,
    height: 3,
    rx: 1,
    fill: STAIN,
    ...looks,
  });
}

/**
 * @param {Lane} lane
 * @param {number} number
 */
function bandsOf({ name, bands }, number) {
  const groups = [...groupedBy(bands, ({ size }) => yOf(size))].sort(([a], [b]) => a - b);
  const most = Math.max(...groups.map(([, group]) => group.length));
  return groups.map(([y, group]) => {
    const sizes = group.map(({ size }) => size).sort((a, b) => a - b);
    const range = [...new Set([sizes[0], sizes[sizes.length - 1]])].map(grouped).join(' to ');
    const pieces = group.length > 1 ? `${counted(group.length, 'piece')} of ` : '';
    const title = `${name}: ${pieces}${range} bp`;
    return linked(
      { row: group[0].row, title },
      band(number, y - 3, { 'height': 9, 'fill-opacity': 0 }),
      band(number, y, { 'fill-opacity': 0.35 + (0.65 * group.length) / most, 'class': 'band' }),
    );
  });
}

/**
 * How many lanes fit beside the ladder.
 * @param {number} width
 */
export function lanesWithin(width) {
  return Math.max(1, Math.floor((width - LEFT - 2 * LANE) / LANE));
}

/** @param {Lane[]} lanes */
export function gel(lanes) {
  const names = ['Ladder', ...lanes.map(({ name }) => name)];
  const width = names.length * LANE;
  return canvas(LEFT + width + LANE, TOP + RUN + 8, 'Gel', [
    shape('rect', { x: LEFT, y: TOP, width, height: RUN, rx: 4, fill: AGAROSE }),
    caption(LEFT - 6, TOP + 8, 'bp', { 'text-anchor': 'end', 'fill': FAINT, 'font-size': 10 }),
    ...names.flatMap((name, lane) => {
      const x = LEFT + (lane + 0.4) * LANE;
      return [
        band(lane, TOP + 8, { fill: 'black', height: 5 }),
        caption(x, TOP - 5, shortened(name, 14), {
          'text-anchor': 'start',
          'font-size': 11,
          'transform': `rotate(-50 ${x} ${TOP - 5})`,
        }),
      ];
    }),
    ...LADDER.flatMap((size) => [
      band(0, yOf(size), { 'fill-opacity': [500, 1000, 3000].includes(size) ? 0.95 : 0.5 }),
      caption(LEFT - 6, yOf(size) + 4, grouped(size), {
        'text-anchor': 'end',
        'fill': FAINT,
        'font-size': 10,
      }),
    ]),
    ...lanes.flatMap((lane, number) => bandsOf(lane, number + 1)),
  ]);
}

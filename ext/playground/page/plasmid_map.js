// Draws a circle as a plasmid map: its features as arrows within, and the marks outside it.
import { counted, shortened } from './dom.js';
import { FAINT, INK, LETTER_WIDTH, canvas, caption, colourOf, linked, shape, ticksOf } from './svg.js';

/** @import { Feature } from '../worker/messages.js' */
/** @import { Mark } from './svg.js' */

const [LARGEST_RADIUS, LABEL_ROOM, LINE_HEIGHT, LANE, MARGIN] = [150, 72, 14, 15, 48];
const MOST_LANES = 3;
const MOST_FEATURES = 200;

/** @type {[RegExp, string][]} */
const COLOURS = [[/^(gene|CDS)$/, '#a9d8b8'], [/promoter|terminator|regulatory/, '#f3dc9b'],
                 [/origin/, '#c9bdf0'], [/./, '#d3d9e0']];

class Circle {
  /**
   * @param {number} length
   * @param {number} width
   */
  constructor(length, width) {
    this.length = length;
    this.width = width;
    this.radius = Math.max(60, Math.min(LARGEST_RADIUS, width / 2 - LABEL_ROOM));
    this.x = width / 2;
    this.y = this.radius + MARGIN;
  }

  /**
   * Positions run clockwise from the top.
   * @param {number} position
   * @param {number} radius
   */
  at(position, radius) {
    const angle = 2 * Math.PI * position / this.length;
    return { x: this.x + radius * Math.sin(angle), y: this.y - radius * Math.cos(angle) };
  }

  /** @type {(position: number, radius: number) => string} */
  point = (position, radius) => Object.values(this.at(position, radius)).map((n) => n.toFixed(1)).join(' ');

  /**
   * Goes on along the circle. It takes two arcs, since one cannot end where it starts.
   * @type {(from: number, to: number, radius: number) => string}
   */
  arc = (from, to, radius) => [(from + to) / 2, to].map((position) =>
    `A${radius} ${radius} 0 0 ${to > from ? 1 : 0} ${this.point(position, radius)}`).join('');

  /**
   * How many letters lie along so many pixels.
   * @param {number} pixels
   */
  letters(pixels) {
    return pixels * this.length / (2 * Math.PI * this.radius);
  }
}

/**
 * @param {Circle} circle
 * @param {Feature} feature
 * @param {number} lane
 */
function arrowOf(circle, { start, end, strand, name, type }, lane) {
  const { point, arc } = circle;
  const outer = circle.radius - 5 - lane * LANE;
  const inner = outer - LANE + 3;
  const [tail, tip] = strand === '-' ? [end, start - 1] : [start - 1, end];
  const neck = tip - Math.sign(tip - tail) * (strand ? Math.min(circle.letters(9), end - start) : 0);
  return shape('path', {
    'd': `M${point(tail, outer)}${arc(tail, neck, outer)}L${point(tip, (outer + inner) / 2)}` +
         `L${point(neck, inner)}${arc(neck, tail, inner)}z`,
    'fill': COLOURS.find(([types]) => types.test(type))?.[1] ?? 'white',
    'stroke': FAINT, 'stroke-width': 0.5, 'class': 'feature',
  }, shape('title', {}, `${name} (${type}), ${start} to ${end}`));
}

/**
 * Gives the longest features the outermost lanes in which they overlap no other.
 * @param {Feature[]} features
 * @param {number} length
 */
function inLanes(features, length) {
  /** @type {Feature[][]} */
  const lanes = Array.from({ length: MOST_LANES }, () => []);
  /** @type {(a: Feature, b: Feature) => boolean} */
  const overlap = (a, b) => [-length, 0, length].some((turn) => a.start + turn <= b.end && b.start <= a.end + turn);
  for (const feature of features.toSorted((a, b) => b.end - b.start - (a.end - a.start)).slice(0, MOST_FEATURES)) {
    lanes.find((lane) => !lane.some((other) => overlap(feature, other)))?.push(feature);
  }
  return lanes;
}

/** @typedef {{position: number, text: string, colour: string, parent: Element}} Label */

/**
 * Sets the labels of one half in a column, as near to their places as they can be without touching.
 * @param {Circle} circle
 * @param {Label[]} labels The most important first; those for which there is no room are left out.
 * @param {number} side 1 for the right half, and -1 for the left.
 */
function placeLabels(circle, labels, side) {
  const reach = circle.radius + 26;
  const column = labels.slice(0, Math.floor(2 * reach / LINE_HEIGHT))
    .map((label) => ({ ...label, y: circle.at(label.position, reach).y })).sort((a, b) => a.y - b.y);
  column.reduce((above, label) => label.y = Math.max(label.y, above + LINE_HEIGHT), -Infinity);
  column.reduceRight((below, label) => label.y = Math.min(label.y, below - LINE_HEIGHT), circle.y + reach + LINE_HEIGHT);
  for (const { position, text, colour, parent, y } of column) {
    const x = circle.x + side * Math.max(8, Math.sqrt(Math.max(0, reach ** 2 - (y - circle.y) ** 2)));
    const room = Math.floor((circle.width / 2 - Math.abs(x - circle.x)) / LETTER_WIDTH);
    parent.append(
      shape('path', { 'd': `M${circle.point(position, circle.radius)}L${x.toFixed(1)} ${y.toFixed(1)}`, 'stroke': colour, 'stroke-width': 0.5 }),
      caption(x + 2 * side, y + 4, shortened(text, Math.min(room, 24)), { 'text-anchor': side > 0 ? 'start' : 'end', 'fill': colour, 'font-size': 11 }));
  }
}

/**
 * @param {{title: string, id: string, length: number}} sequence
 * @param {Mark[]} marks
 * @param {Feature[]} features
 * @param {number} width
 */
export function plasmidMap({ title, id, length }, marks, features, width) {
  const circle = new Circle(length, width);
  const { radius, point, arc } = circle;
  /** @type {Label[]} */
  const labels = [];
  const drawnMarks = marks.map((mark) => {
    const colour = colourOf(mark.strand);
    const ring = radius + (mark.strand === '-' ? 4 : 9);
    const end = Math.max(mark.end, mark.start - 1 + circle.letters(3));
    const parent = linked(mark, shape('path', {
      'd': `M${point(mark.start - 1, ring)}${arc(mark.start - 1, end, ring)}`,
      'fill': 'none', 'stroke': colour, 'stroke-width': mark.strand === '.' && mark.end <= mark.start ? 18 : 5,
    }));
    if (mark.label) labels.push({ position: (mark.start - 1 + mark.end) / 2, text: mark.label, colour, parent });
    return parent;
  });
  const lanes = inLanes(features, length);
  const arrows = lanes.flatMap((lane, number) => lane.map((feature) => {
    const parent = shape('g', {}, arrowOf(circle, feature, number));
    labels.push({ position: (feature.start + feature.end) / 2, text: feature.name, colour: INK, parent });
    return parent;
  }));
  for (const side of [1, -1]) {
    placeLabels(circle, labels.filter(({ position }) => (position % length < length / 2 ? 1 : -1) === side), side);
  }

  const inside = radius - 12 - LANE * lanes.filter((lane) => lane.length).length;
  const scale = ticksOf(length, 6).filter(() => inside > 70).flatMap(({ position, label }) => {
    const { x, y } = circle.at(position, inside - 14);
    return [shape('path', { d: `M${point(position, inside + 6)}L${point(position, inside)}`, stroke: FAINT }),
            caption(x, y + 4, label, { 'fill': FAINT, 'font-size': 10 })];
  });
  const left = features.length - arrows.length;
  return canvas(width, 2 * circle.y + (left ? LINE_HEIGHT : 0), `Plasmid map of ${title}`, [
    shape('circle', { 'cx': circle.x, 'cy': circle.y, 'r': radius, 'fill': 'none', 'stroke': INK, 'stroke-width': 2 }),
    caption(circle.x, circle.y - 2, shortened(id, Math.floor(1.3 * inside / LETTER_WIDTH)), { 'font-weight': 'bold' }),
    caption(circle.x, circle.y + LINE_HEIGHT, `${length.toLocaleString('en')} bp`, { fill: FAINT }),
    ...(left ? [caption(circle.x, 2 * circle.y + 6, `No room for ${counted(left, 'shorter feature')}`, { fill: FAINT })] : []),
    ...scale, ...arrows, ...drawnMarks]);
}

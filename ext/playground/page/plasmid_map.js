// Draws a circle as a plasmid map: its features as arrows within, and the marks outside it.
import { counted, grouped, shortened } from './dom.js';
import { groupedBy } from './places.js';
import {
  FAINT,
  INK,
  LETTER_WIDTH,
  canvas,
  caption,
  colourOf,
  linked,
  shape,
  ticksOf,
} from './svg.js';

/** @import { Feature } from '../worker/messages.js' */
/** @import { Mark } from './svg.js' */

const [LARGEST_RADIUS, LABEL_ROOM, LINE_HEIGHT, LANE, MARGIN] = [150, 72, 14, 15, 48];
const FARTHEST_LABEL = 5 * LINE_HEIGHT;
const MOST_LANES = 3;
const SMALLEST_WITH_SCALE = 70;
const MOST_FEATURES = 200;

/** @type {[RegExp, string][]} */
const COLOURS = [
  [/^(gene|CDS)$/, '#a9d8b8'],
  [/promoter|terminator|regulatory/, '#f3dc9b'],
  [/origin/, '#c9bdf0'],
  [/./, '#d3d9e0'],
];

/** A drawn mark or feature, and the label that is yet to be added to it. */
/** @typedef {{position: number, text: string, colour: string, parent: SVGElement}} Label */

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
    const angle = (2 * Math.PI * position) / this.length;
    return { x: this.x + radius * Math.sin(angle), y: this.y - radius * Math.cos(angle) };
  }

  /** @type {(position: number, radius: number) => string} */
  point = (position, radius) =>
    Object.values(this.at(position, radius))
      .map((n) => n.toFixed(1))
      .join(' ');

  /**
   * Goes on along the circle. It takes two arcs, since one cannot end where it starts.
   * @type {(from: number, to: number, radius: number) => string}
   */
  arc = (from, to, radius) =>
    [(from + to) / 2, to]
      .map(
        (position) =>
          `A${radius} ${radius} 0 0 ${to > from ? 1 : 0} ${this.point(position, radius)}`,
      )
      .join('');

  /** @type {(pixels: number) => number} How many letters lie along so many pixels. */
  letters = (pixels) => (pixels * this.length) / (2 * Math.PI * this.radius);
}

/**
 * @param {Circle} circle
 * @param {Feature} feature
 * @param {number} lane
 * @returns {Label}
 */
function drawFeature(circle, { start, end, strand, name, type }, lane) {
  const { point, arc } = circle;
  const outer = circle.radius - 5 - lane * LANE;
  const inner = outer - LANE + 3;
  const [tail, tip] = strand === '-' ? [end, start - 1] : [start - 1, end];
  const neck =
    tip - Math.sign(tip - tail) * (strand ? Math.min(circle.letters(9), end - start) : 0);
  const d =
    `M${point(tail, outer)}${arc(tail, neck, outer)}L${point(tip, (outer + inner) / 2)}` +
    `L${point(neck, inner)}${arc(neck, tail, inner)}z`;
  const fill = COLOURS.find(([types]) => types.test(type))?.[1] ?? 'white';
  const arrow = shape('path', { d, fill, 'stroke': FAINT, 'stroke-width': 0.5 });
  const parent = shape('g', {}, shape('title', {}, `${name} (${type}), ${start} to ${end}`), arrow);
  return { position: (start + end) / 2, text: name, colour: INK, parent };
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
  const overlap = (a, b) =>
    [-length, 0, length].some((turn) => a.start + turn <= b.end && b.start <= a.end + turn);
  const longest = features.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  for (const feature of longest.slice(0, MOST_FEATURES)) {
    lanes.find((lane) => !lane.some((other) => overlap(feature, other)))?.push(feature);
  }
  return lanes;
}

/**
 * Gives each label a height, as near to its place as it can be without touching another.
 * @param {Circle} circle
 * @param {Label[]} labels
 * @param {number} reach The radius at which they stand.
 */
function inColumn(circle, labels, reach) {
  const column = labels
    .map((label) => ({ ...label, y: circle.at(label.position, reach).y }))
    .sort((a, b) => a.y - b.y);
  let above = -Infinity;
  for (const label of column) above = label.y = Math.max(label.y, above + LINE_HEIGHT);
  let below = circle.y + reach + LINE_HEIGHT;
  for (const label of column.toReversed()) below = label.y = Math.min(label.y, below - LINE_HEIGHT);
  return column;
}

/**
 * Sets the labels of one half.
 * @param {Circle} circle
 * @param {Label[]} labels The most important first; those for which there is no room are left out.
 * @param {number} side 1 for the right half, and -1 for the left.
 */
function placeLabels(circle, labels, side) {
  const reach = circle.radius + 26;
  /** @type {Label[]} */
  const kept = [];
  // A label that is pushed far from its place would have a line through the circle.
  for (const label of labels) {
    const isNear = (/** @type {Label & {y: number}} */ { position, y }) =>
      y >= circle.y - reach && Math.abs(y - circle.at(position, reach).y) <= FARTHEST_LABEL;
    if (inColumn(circle, [...kept, label], reach).every(isNear)) kept.push(label);
  }
  const column = inColumn(circle, kept, reach);
  for (const { position, text, colour, parent, y } of column) {
    const x =
      circle.x + side * Math.max(8, Math.sqrt(Math.max(0, reach ** 2 - (y - circle.y) ** 2)));
    const room = Math.floor((circle.width / 2 - Math.abs(x - circle.x)) / LETTER_WIDTH);
    parent.append(
      shape('path', {
        'd': `M${circle.point(position, circle.radius)}L${x.toFixed(1)} ${y.toFixed(1)}`,
        'stroke': colour,
        'stroke-width': 0.5,
      }),
      caption(x + 2 * side, y + 4, shortened(text, Math.min(room, 24)), {
        'text-anchor': side > 0 ? 'start' : 'end',
        'fill': colour,
        'font-size': 11,
      }),
    );
  }
}

/**
 * A cut lies between two letters, and is drawn as a tick.
 * @param {Circle} circle
 * @param {Mark} mark
 * @returns {Label}
 */
function drawMark({ radius, point, arc, letters }, mark) {
  const { start, end, strand, label } = mark;
  const colour = colourOf(strand);
  const ring = radius + (strand === '-' ? 4 : 9);
  const from = start - 1;
  const d = `M${point(from, ring)}${arc(from, Math.max(end, from + letters(3)), ring)}`;
  const stroke = { 'stroke': colour, 'stroke-width': end < start ? 18 : 5 };
  const parent = linked(mark, shape('path', { d, fill: 'none', ...stroke }));
  return { position: (from + end) / 2, text: label, colour, parent };
}

/**
 * @param {Circle} circle
 * @param {number} radius Of the room within the features.
 */
function scaleOf(circle, radius) {
  return ticksOf(circle.length, 6).flatMap(({ position, label }) => {
    const { x, y } = circle.at(position, radius - 14);
    const d = `M${circle.point(position, radius + 6)}L${circle.point(position, radius)}`;
    return [shape('path', { d, stroke: FAINT }), caption(x, y + 4, label, { fill: FAINT })];
  });
}

/**
 * @param {{title: string, id: string, length: number}} sequence
 * @param {Mark[]} marks
 * @param {Feature[]} features
 * @param {number} width
 */
export function plasmidMap({ title, id, length }, marks, features, width) {
  const circle = new Circle(length, width);
  const { x, y, radius } = circle;
  const lanes = inLanes(features, length).filter((lane) => lane.length > 0);
  const arrows = lanes.flatMap((lane, number) =>
    lane.map((each) => drawFeature(circle, each, number)),
  );
  const drawnMarks = marks.map((mark) => drawMark(circle, mark));
  const labels = [...drawnMarks, ...arrows].filter(({ text }) => text);
  const sideOf = (/** @type {Label} */ { position }) => (position % length < length / 2 ? 1 : -1);
  for (const [side, own] of groupedBy(labels, sideOf)) placeLabels(circle, own, side);

  const inside = radius - 12 - LANE * lanes.length;
  const left = features.length - arrows.length;
  const remark = left ? `No room for ${counted(left, 'shorter feature')}` : '';
  const name = shortened(id, Math.floor((1.6 * inside) / LETTER_WIDTH));
  return canvas(width, 2 * y + LINE_HEIGHT, `Plasmid map of ${title}`, [
    shape('circle', { cx: x, cy: y, r: radius, fill: 'none', stroke: INK }),
    caption(x, y - 2, name, { 'font-weight': 'bold' }),
    caption(x, y + LINE_HEIGHT, `${grouped(length)} bp`, { fill: FAINT }),
    caption(x, 2 * y + 6, remark, { fill: FAINT }),
    ...(inside > SMALLEST_WITH_SCALE ? scaleOf(circle, inside) : []),
    ...[...arrows, ...drawnMarks].map(({ parent }) => parent),
  ]);
}

// Draws the hits along each sequence: the plus strand above a line, and the minus strand below.
import { counted, grouped, make } from './dom.js';
import { pager } from './pager.js';

/** @import { HitMap, Strand, Track } from '../worker/messages.js' */

const TRACKS_A_PAGE = 5;
const MOST_TICKS = 5;
/** As a share of the tallest, so that a lone hit shows beside a crowd. */
const LOWEST_BAR = 0.12;

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function shape(tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/**
 * @param {Strand} strand
 * @param {'plus' | 'minus'} side
 * @param {number} tallest
 */
function bars({ bins }, side, tallest) {
  const direction = side === 'plus' ? -1 : 1;
  const outlines = Array.from(bins, (hits, bin) =>
    (hits ? `M${bin} 0v${direction * Math.max(hits / tallest, LOWEST_BAR)}h1V0z` : ''));
  return shape('path', { class: side, d: outlines.join('') });
}

/** @param {number} length */
function ruler(length) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, length / MOST_TICKS)));
  const step = power * ([1, 2, 5].find((times) => length / (power * times) <= MOST_TICKS) ?? 10);
  const ticks = make('div', 'ruler');
  ticks.ariaHidden = 'true';
  for (let position = 0; position < 0.92 * length; position += step) {
    const label = position.toLocaleString('en', { notation: 'compact' });
    const tick = make('span', '', position ? label : '1');
    tick.style.left = `${100 * Math.max(0, position - 0.5) / length}%`;
    ticks.append(tick);
  }
  return ticks;
}

/**
 * @param {Track} track
 * @param {string} name
 * @param {string} size
 */
function figureOf({ length, plus, minus }, name, size) {
  const width = plus.bins.length;
  const tallest = Math.max(...plus.bins, ...minus.bins);
  const picture = shape('svg', {
    'viewBox': `0 -1 ${width} 2`,
    'preserveAspectRatio': 'none',
    'role': 'img',
    'aria-label': `${counted(plus.hits, 'hit')} on the plus strand, and ` +
                  `${grouped(minus.hits)} on the minus strand`,
  });
  picture.append(bars(plus, 'plus', tallest), bars(minus, 'minus', tallest),
                 shape('path', { class: 'axis', d: `M0 0H${width}` }));
  const facts = [size, counted(plus.hits + minus.hits, 'hit')];
  if (tallest > 1) facts.push(`tallest bar ${grouped(tallest)}`);
  const caption = make('figcaption', '', make('b', '', name), make('span', '', facts.join(' · ')));
  caption.translate = false;
  return make('figure', '', caption, picture, ruler(length));
}

/**
 * @param {HitMap} map
 * @returns {HTMLElement[]}
 */
export function mapOf({ tracks, pooled, sequencesHit, unplaced }) {
  const parts = [];
  if (unplaced) {
    parts.push(make('p', 'notice', `Not on the map: ${counted(unplaced, 'row')} whose id, start ` +
                                   'and end name no one place in the file.'));
  }
  if (tracks.length > TRACKS_A_PAGE) {
    parts.push(figureOf(pooled, `All ${grouped(sequencesHit)} sequences with hits, overlaid`,
                        `up to ${counted(pooled.length, 'letter')}`));
  }
  if (tracks.length < sequencesHit) {
    parts.push(make('p', 'notice', 'The line above has every hit. Below are the first ' +
                                   `${grouped(tracks.length)} of those sequences, one by one.`));
  }
  const page = make('div', '');
  const buttons = pager(tracks, TRACKS_A_PAGE, 'sequences', (shown) => page.replaceChildren(
    ...shown.map((track) => figureOf(track, track.id, counted(track.length, 'letter')))));
  return [...parts, buttons, page];
}
